"""A mixed reactor with a one-dimensional biofilm (Wanner and Gujer), at steady state.

Solutes diffuse and react. Solids fill the film at one density, so growth pushes them outwards, and they detach at the
surface as fast as they arrive. The film is cut into layers that thin towards the surface, where the gradients are.

The state has a row for each layer, from the carrier outwards, and a last row for the liquid. A row holds the
components, the solids' speed at its outer face and the film's thickness. Repeating that keeps every equation local.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wwtp_dash.biofilm.biology import Biology
from wwtp_dash.biofilm.steady import Array, Equations, settle

LAYERS = 32
STRETCH = 3.0  # The deepest layer is about e³ = 20 times as thick as the outermost.
SOLIDS_MIXING = 1e-10  # m²/d. Without a trace of mixing, a dead layer at rest could hold any composition.
FIRST_THICKNESS = 100e-6  # m
SPEED, THICKNESS = -2, -1


@dataclass(frozen=True)
class Film:
    """The film's physical properties, in grams, metres and days."""

    density: float
    boundary_layer: float
    diffusivity_ratio: float
    detachment: float | None
    """k in the detachment speed k·L·(L − thinnest); None holds the thickness at `thinnest`."""
    thinnest: float


@dataclass(frozen=True)
class FilmState:
    """A solved reactor. Its numbers mean nothing unless it `converged`."""

    converged: bool
    rows: Array
    heights: Array
    """Of each layer's middle above the carrier (m)."""
    uptake: Array
    """Flux of each solute into the film (g/m²/d)."""
    oxygen_used: float
    """By film and liquid together (g/d)."""

    @property
    def liquid(self) -> Array:
        return self.rows[-1, :SPEED]

    @property
    def layers(self) -> Array:
        return self.rows[:-1, :SPEED]

    @property
    def thickness(self) -> float:
        return float(self.rows[-1, THICKNESS])


@dataclass(frozen=True)
class FilmReactor:
    """Flow in m³/d, volume in m³, film area in m² and dissolved oxygen in g/m³."""

    biology: Biology
    film: Film
    flow: float
    volume: float
    area: float
    oxygen: float
    layers: int = LAYERS
    liquid_reacts: bool = True

    def solve(self, influent: Array, near: FilmState | None = None) -> FilmState:
        """The steady state reached from the solved state `near`, or else from a young film."""
        start = near.rows if near else self._young_film(influent)
        state, converged = settle(self._equations(influent), start[None], warm=near is not None)
        rows = state[0]
        uptake = -self._fluxes(rows)[-1, : self._solutes]
        in_liquid = -self.liquid_reacts * self.biology.production(rows[-1, :SPEED])[self.biology.oxygen]
        return FilmState(
            converged=bool(converged[0]),
            rows=rows,
            heights=(np.cumsum(self._shares) - self._shares / 2) * rows[-1, THICKNESS],
            uptake=uptake,
            oxygen_used=float(self.area * uptake[self.biology.oxygen] + self.volume * in_liquid),
        )

    @property
    def _solutes(self) -> int:
        return len(self.biology.diffusivity)

    @cached_property
    def _shares(self) -> Array:
        """Each layer's share of the thickness."""
        weights = np.exp(-STRETCH * np.arange(self.layers) / self.layers)
        return weights / weights.sum()

    def _young_film(self, influent: Array) -> Array:
        thickness = self.film.thinnest + (0.0 if self.film.detachment is None else FIRST_THICKNESS)
        rows = np.tile([*np.maximum(influent, 1e-3), 0.0, thickness], (self.layers + 1, 1))
        rows[:, self.biology.oxygen] = self.oxygen
        rows[:-1, self._solutes : SPEED] = self.film.density / (len(influent) - self._solutes)
        return rows

    def _equations(self, influent: Array) -> Equations:
        shape = (self.layers + 1, len(influent) + 2)
        small, inertia = np.full(shape, 0.01), np.ones(shape)
        positive, populations = np.ones(shape, dtype=bool), np.zeros(shape, dtype=bool)
        small[:-1, self._solutes : SPEED] = 1e-3 * self.film.density
        small[:, SPEED], small[:, THICKNESS] = 1e-4, 1e-6
        inertia[:, SPEED] = inertia[:-1, THICKNESS] = 0.0
        positive[:, SPEED] = False
        populations[:, self._solutes : SPEED] = True
        return Equations(lambda rows: self._change(rows, influent), small, inertia, positive, populations, self._repair)

    def _repair(self, rows: Array) -> Array:
        solids = rows[..., :-1, self._solutes : SPEED]
        solids *= self.film.density / solids.sum(axis=-1, keepdims=True)
        rows[..., THICKNESS] = np.maximum(rows[..., THICKNESS], self.film.thinnest)
        return rows

    def _fluxes(self, rows: Array) -> Array:
        """What crosses each layer's outer face, outwards (g/m²/d)."""
        n, film = self._solutes, self.film
        inner, outer = rows[..., :-1, :], rows[..., 1:, :]
        gap = inner[..., THICKNESS, None] * ((self._shares + np.append(self._shares[1:], 0.0)) / 2)[:, None]
        surface = (np.arange(self.layers) == self.layers - 1)[:, None]
        resistance = (gap / film.diffusivity_ratio + surface * film.boundary_layer) / self.biology.diffusivity
        solutes = (inner[..., :n] - outer[..., :n]) / resistance
        speed, below, above = inner[..., SPEED, None], inner[..., n:SPEED], outer[..., n:SPEED]
        carried = speed * np.where(surface | (speed.real >= 0), below, above)
        return np.concatenate([solutes, carried + ~surface * SOLIDS_MIXING * (below - above) / gap], axis=-1)

    def _change(self, rows: Array, influent: Array) -> Array:
        n, film, oxygen = self._solutes, self.film, self.biology.oxygen
        c, speed, thickness = rows[..., :SPEED], rows[..., SPEED], rows[..., THICKNESS]
        made, fluxes = self.biology.production(c), self._fluxes(rows)
        depth = thickness[..., :-1] * self._shares
        change = np.empty_like(rows)
        layers, liquid = change[..., :-1, :], change[..., -1, :]

        layers[..., :SPEED] = made[..., :-1, :] - np.diff(fluxes, axis=-2, prepend=0.0) / depth[..., None]
        # A layer swells by what it makes. Its excess over the density, nil at steady state, leaves within a day.
        swelling = (made[..., :-1, n:] + c[..., :-1, n:]).sum(axis=-1) / film.density - 1.0
        layers[..., SPEED] = swelling * depth - np.diff(speed[..., :-1], axis=-1, prepend=0.0)
        layers[..., THICKNESS] = np.diff(thickness, axis=-1)

        released = fluxes[..., -1, :]
        released[..., n:] *= speed[..., -2, None].real > 0  # A film that is still shrinking takes no solids in.
        exchange = self.flow * (influent - c[..., -1, :]) + self.area * released
        liquid[..., :SPEED] = exchange / self.volume + self.liquid_reacts * made[..., -1, :]
        liquid[..., oxygen] = self.oxygen - c[..., -1, oxygen]
        liquid[..., SPEED] = speed[..., -2] - speed[..., -1]
        excess = thickness[..., -1] - film.thinnest
        liquid[..., THICKNESS] = (
            -excess if film.detachment is None else speed[..., -1] - film.detachment * thickness[..., -1] * excess
        )
        return change
