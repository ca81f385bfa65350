"""Everything inside one design: its streams, zones, layers and rules."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from wwtp_dash.compiled import Array
from wwtp_dash.plant import atv
from wwtp_dash.plant.asm1 import S_O
from wwtp_dash.plant.balances import measured
from wwtp_dash.plant.model import Plant
from wwtp_dash.plant.rules import Check
from wwtp_dash.quantities import Design
from wwtp_dash.study import Study


@dataclass(frozen=True)
class Stream:
    """A flow (m³/d) and its contents (g/m³): TSS, COD, BOD, N, NH4, TKN and, past the inlet, NO3, DO and more."""

    name: str
    flow: float
    contents: dict[str, float]


@dataclass(frozen=True)
class Inspection:
    """All but `design` are empty if the design has not converged.

    `streams` has `raw` (with primary treatment), `influent`, `anoxic` and `recycle` (pre-anoxic layout), `liquor`,
    `effluent`, `return` and `waste`. `tanks` holds volumes (m³) and `zones` the settler's depths (m) from the top,
    both by name. `layers` holds the solids (g/m³) from the top, if the settler model has layers.
    """

    design: Design
    streams: dict[str, Stream]
    tanks: dict[str, float]
    zones: dict[str, float]
    layers: list[float]
    checks: list[Check]


def inspect(study: Study, design: Mapping[str, Any]) -> Inspection:
    """Solve one design and open it up. Raises `InputError`."""
    plant = Plant(study)
    batch = plant.evaluate_one(design)
    d = batch.designs()[0]
    if not d["converged"]:
        return Inspection(d, {}, {}, {}, [], [])

    def stream(name: str, flow: float, c: Array) -> Stream:
        contents = {key: float(value) for key, value in measured(c, study.kinetics).items()}
        return Stream(name, flow, {**contents, "DO": float(c[S_O])})

    q, tanks, underflow, feed = plant.water.Q, batch.states.tanks[0], batch.outlets.underflow[0], study.feed()
    streams = {"raw": Stream("Raw wastewater", q, feed.raw)} if feed.raw != feed.settled else {}
    inlet = stream("Influent", q, plant.water.feed)
    streams["influent"] = Stream(inlet.name, q, inlet.contents | feed.settled)
    if len(tanks) > 1:
        streams["anoxic"] = stream("Leaving the unaerated zone", q + d["Qr"] + d["Qa"], tanks[0])
        streams["recycle"] = stream("Nitrate return", d["Qa"], tanks[-1])
    streams["liquor"] = stream("To the settler", q + d["Qr"], tanks[-1])
    streams["effluent"] = stream("Effluent", d["Qef"], batch.outlets.effluent[0])
    streams["return"] = stream("Return sludge", d["Qr"], underflow)
    streams["waste"] = stream("Waste sludge", d["Qw"], underflow)

    volumes = dict(zip(("Unaerated zone", "Aerated zone")[-len(tanks) :], batch.trains.volume[0].tolist(), strict=True))
    layers = [] if study.settler.model == "atv" else batch.states.layers[0].tolist()
    return Inspection(d, streams, volumes, _zones(study, d), layers, batch.checks(0))


def _zones(study: Study, d: Design) -> dict[str, float]:
    """ATV's zones. Depth that is added to reach the least depth counts as clear water."""
    if study.settler.model == "de":
        return {}
    storage = atv.storage_depth(d["MLSS"], d["Va"], d["As"], study.settler.DSVI)
    thickening = atv.thickening_depth(d["MLSS"], study.settler.DSVI)
    return {
        "Clear water and separation": d["h"] - storage - thickening,
        "Storm storage": storage,
        "Thickening": thickening,
    }
