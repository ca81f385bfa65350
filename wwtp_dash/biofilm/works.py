"""The works' reactors at steady state: the MBBRs in series, then the activated-sludge tank."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from wwtp_dash.biofilm import biology as bio
from wwtp_dash.biofilm.film import LAYERS, Film, FilmReactor, FilmState
from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.biofilm.steady import Array, Equations, Mask, settle

MICROMETRE = 1e-6
FIRST_CROWDING = 30.0
MOST_EASINGS = 24


@dataclass(frozen=True)
class Pretreated:
    """The works up to the last MBBR, at one dose. Nothing is returned there, so the flows cannot change it."""

    dose: float
    influent: Array
    mbbrs: Sequence[FilmState]
    """Ends early at a reactor that did not converge."""

    @property
    def converged(self) -> bool:
        return self.mbbrs[-1].converged

    @property
    def outlet(self) -> Array:
        return self.mbbrs[-1].liquid


@dataclass(frozen=True)
class Tanks:
    """The sludge tank solved for several solids outflows (m³/d; see `settler.solids_outflow`), one a row."""

    outflow: Array
    contents: Array
    oxygen_used: Array
    """g/d."""
    converged: Mask

    def only(self, row: int) -> "Tanks":
        return Tanks(self.outflow[[row]], self.contents[[row]], self.oxygen_used[[row]], self.converged[[row]])


class Reactors:
    """One study's reactors. `layers` is the grid through each biofilm."""

    def __init__(self, study: BiofilmStudy, layers: int = LAYERS) -> None:
        self.study = study
        self.biology = bio.biology(study.kinetics)
        works, film = study.works, study.film
        self._mbbr = FilmReactor(
            self.biology,
            Film(
                film.density,
                film.boundary_layer * MICROMETRE,
                film.diffusivity_ratio,
                film.detachment,
                film.thinnest * MICROMETRE,
            ),
            flow=study.influent.flow,
            volume=works.mbbr_volume,
            area=works.mbbr_volume * works.carrier_fill * works.carrier_area,
            oxygen=works.mbbr_oxygen,
            layers=layers,
        )

    def pretreat(self, dose: float, near: Pretreated | None = None) -> Pretreated:
        """The MBBRs at this share of the regular dose, reached from the converged state `near` if one is given."""
        water, regular = self.study.influent, self.study.regular
        influent = bio.mixture(
            {
                bio.S_S: water.COD * (1 - water.inert_share),
                bio.S_I: water.COD * water.inert_share,
                bio.S_NH: water.N + dose * regular.dose_N * water.COD / 100,
                bio.S_P: water.P + dose * regular.dose_P * water.COD / 100,
                bio.X_S: water.slow_solids,
                bio.X_I: water.inert_solids,
            }
        )
        mbbrs: list[FilmState] = []
        for index in range(self.study.works.mbbr_count):
            mbbrs.append(self._solve_mbbr(mbbrs[-1].liquid if mbbrs else influent, near.mbbrs[index] if near else None))
            if not mbbrs[-1].converged:
                break
        return Pretreated(dose, influent, mbbrs)

    def _solve_mbbr(self, feed: Array, near: FilmState | None) -> FilmState:
        """Predators and prey in a film can cycle for ever. So start from calm, crowded predators and ease them free."""
        if near is not None and (state := self._mbbr.solve(feed, near)).converged:
            return state
        crowding, easing = FIRST_CROWDING, 0.2
        state = self._crowded(crowding).solve(feed)
        for _ in range(MOST_EASINGS if state.converged else 0):
            eased = crowding * easing if crowding * easing > 0.01 else 0.0
            trial = self._crowded(eased).solve(feed, state)
            if not trial.converged:
                easing **= 0.5
            elif eased == 0:
                return trial
            else:
                state, crowding, easing = trial, eased, max(easing**2, 0.2)
        return self._mbbr.solve(feed)

    def _crowded(self, crowding: float) -> FilmReactor:
        return replace(self._mbbr, biology=bio.biology(self.study.kinetics, crowding))

    def tanks(self, feed: Array, outflow: Array, near: Tanks | None = None) -> Tanks:
        """The sludge tank at each solids outflow. Return and waste flows reach the biology through that alone."""
        flow, volume, oxygen = self.study.influent.flow, self.study.works.tank_volume, self.study.works.tank_oxygen
        solid = np.arange(len(feed)) >= bio.X_S
        leaving = np.where(solid, outflow[:, None, None], flow)

        def change(contents: Array) -> Array:
            rate = (flow * feed - leaving * contents) / volume + self.biology.production(contents)
            rate[..., bio.S_O] = oxygen - contents[..., bio.S_O]
            return rate

        start = np.maximum(flow * feed / leaving, np.where(solid, 10.0, 1e-3))
        if near is not None:
            start = near.contents[np.abs(np.log(outflow[:, None] / near.outflow)).argmin(axis=1), None]
        start[..., bio.S_O] = oxygen
        every = np.ones(len(feed), dtype=bool)
        equations = Equations(change, np.where(solid, 1.0, 0.01), np.ones(len(feed)), every, solid)
        state, converged = settle(equations, start, warm=near is not None)
        contents = state[:, 0]
        return Tanks(outflow, contents, -volume * self.biology.production(contents)[:, bio.S_O], converged)
