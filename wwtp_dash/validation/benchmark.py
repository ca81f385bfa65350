"""The steady-state solver against the IWA's Benchmark Simulation Model no. 1."""

from wwtp_dash.plant import bsm1
from wwtp_dash.study.fields import quantity_of
from wwtp_dash.study.water import Components
from wwtp_dash.validation.rows import Row, Section

TOLERANCE = 1e-5


def sections() -> list[Section]:
    states = bsm1.steady_state()
    effluent, rows = bsm1.effluent(states), []
    for key, published in bsm1.PUBLISHED_EFFLUENT.items():
        quantity = quantity_of(key, Components.model_fields[key])
        rows.append(Row(f"{quantity.name}, {key}", quantity.unit, published, effluent[key], TOLERANCE, "Effluent"))
    layers = zip(bsm1.PUBLISHED_LAYERS, states.layers[0].tolist(), strict=True)
    rows += [
        Row(f"Solids in layer {number}", "g/m³", *pair, TOLERANCE, "Settler, from the top")
        for number, pair in enumerate(layers, start=1)
    ]
    summary = (
        "The International Water Association publishes a plant of five tanks and a settler so that simulators can be "
        "checked against each other. It is solved here from a cold start, by the code that solves every design. "
        "Agreement shows that the biology, the settler and the solver are written correctly."
    )
    return [Section("Benchmark plant at steady state", "IWA BSM1, open loop", summary, rows)]
