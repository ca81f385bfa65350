import numpy as np
import pytest

from tests.design_reference import CASES, KEYS, reference_study
from wwtp_dash.catalog import example
from wwtp_dash.errors import InputError
from wwtp_dash.plant import Plant, simulate
from wwtp_dash.plant.biology import rate_slopes, rates
from wwtp_dash.plant.march import march
from wwtp_dash.plant.steady import FAILED, SOLVED
from wwtp_dash.search.space import Space
from wwtp_dash.study import parse_study
from wwtp_dash.study.layouts import LAYOUTS

A2O, DESIGN = reference_study("a2o"), CASES["a2o"][1][0][0]


def random_study(seed):
    rng, layout = np.random.default_rng(seed), list(LAYOUTS)[seed % 6]
    flow, cod = 10 ** rng.uniform(2, 5.5), rng.uniform(200, 1000)
    shares = {"BOD": (0.3, 0.62), "TSS": (0.2, 0.8), "TKN": (0.06, 0.14), "TP": (0.008, 0.025)}
    influent = {key: cod * rng.uniform(*share) for key, share in shares.items()}
    influent |= {"flow": flow, "peak_flow": flow / 24 * rng.uniform(1.2, 3), "COD": cod}
    influent |= {"temperature": rng.uniform(6, 30), "alkalinity": rng.uniform(5, 9)}
    extras = {"filter": bool(rng.random() < 0.5), "carbon": layout != "single" and bool(rng.random() < 0.5)}
    limits = {"P": 1} if seed % 5 else {}
    return parse_study({"format": 2, "layout": layout, "influent": influent, "limits": limits, **extras})


@pytest.mark.parametrize("layout", CASES)
def test_designs_match_an_independent_implementation(layout):
    for design, expected in CASES[layout][1]:
        solved = simulate(reference_study(layout), design)
        assert {key: solved[key] for key in KEYS} == pytest.approx(dict(zip(KEYS, expected, strict=True)), rel=1e-5)
        assert sum(solved["costs"].values()) == pytest.approx(solved["TC"])
        assert solved["layout"] == layout


@pytest.mark.parametrize("seed", range(18))
def test_random_plants_converge_and_keep_their_cod_nitrogen_phosphorus_and_iron(seed):
    space = Space(Plant(random_study(seed)))
    batch = space.evaluate(np.random.default_rng(0).random((200, space.size))).batch
    assert (batch.status != FAILED).all()
    assert batch.converged.sum() > 30
    assert batch.balances.keys() == {"COD", "N", "P", "metal", "solids"}
    assert max(errors[batch.converged].max() for errors in batch.balances.values()) < 1e-6


def test_plants_converge_where_iron_uses_up_the_alkalinity_and_phosphate_of_the_last_zone():
    water = {
        "flow": 527,
        "peak_flow": 33,
        "COD": 1090,
        "BOD": 567,
        "TSS": 669,
        "TKN": 156,
        "TP": 7.8,
        "alkalinity": 3.6,
    }
    space = Space(Plant(A2O.with_changes({"layout": "bardenpho4", "carbon": True, "influent": water})))
    batch = space.evaluate(np.random.default_rng(0).random((1000, space.size))).batch
    assert (batch.status != FAILED).all()
    assert max(errors[batch.converged].max() for errors in batch.balances.values()) < 1e-6


@pytest.mark.parametrize("seed", range(12))
def test_the_components_hold_the_cod_solids_nitrogen_and_phosphorus_that_were_entered(seed):
    study = random_study(seed).with_changes({"primary_settler": seed % 2 == 1})
    plant, entered = Plant(study), study.feed().settled
    held, keys = plant.biology.measured(plant.water.feed), ("COD", "TSS", "TKN", "P")
    assert [held[key] for key in keys] == pytest.approx([entered[key] for key in keys], rel=1e-9)
    assert plant.water.feed.min() >= 0


@pytest.mark.parametrize("study", [example("municipal"), A2O], ids=["ASM1", "ASM2d"])
def test_the_analytic_slopes_are_the_rates_own(study):
    plant = Plant(study)
    k, c = plant.water.reactions, np.random.default_rng(1).uniform(0.2, 3, len(plant.water.feed))
    c[k.biomass] *= 20

    def rates_at(c):
        out = np.zeros(len(k.matrix))
        rates(k.model, k.constants, c, out)
        return out

    slopes = np.zeros((len(k.matrix), k.active))
    rate_slopes(k.model, k.constants, c, rates_at(c), slopes)
    differences = [(rates_at(c + step) - rates_at(c - step)) / 2e-5 for step in 1e-5 * np.eye(k.active, len(c))]
    assert slopes == pytest.approx(np.transpose(differences), rel=1e-6, abs=1e-8)


@pytest.mark.parametrize("treatment", ["none", "digested"])
def test_neighbours_that_start_from_a_design_end_where_they_would_alone(treatment):
    plant = Plant(A2O.with_changes({"sludge.treatment": treatment}))
    x = plant.rows([DESIGN]) * (1 + 1e-3 * np.eye(len(DESIGN) + 1, len(DESIGN), -1))
    both = np.vstack([x, 1.05 * x])
    alone, near = plant.evaluate(both), plant.evaluate(both, near=True, groups=2)
    for key in ("TC", "N", "P_warm", "GS"):
        assert near.values[key] == pytest.approx(alone.values[key], rel=1e-7)


def test_the_solver_finds_the_state_that_the_plant_drifts_to():
    plant = Plant(A2O)
    cold = plant.evaluate(plant.rows([DESIGN])).seasons[0]
    marched = march(plant.water, plant.settling, cold.trains)
    assert marched.status[0] == SOLVED
    assert marched.tanks == pytest.approx(cold.states.tanks, rel=1e-3, abs=1e-5)


def test_a_design_does_not_depend_on_its_batch_or_the_cores(monkeypatch):
    space = Space(Plant(A2O))
    u = np.random.default_rng(0).random((60, space.size))
    together = space.designs(u)
    monkeypatch.setenv("WWTP_DASH_THREADS", "1")
    assert space.designs(u[:7]) == together[:7]


def test_a_design_names_its_own_process():
    searched = A2O.with_changes({"layout": "any"})
    plain, filtered = (simulate(searched, DESIGN | {"layout": "a2o", "filter": one}) for one in (0, 1))
    assert plain == simulate(A2O, DESIGN)
    assert (filtered["filter"], filtered["TSS"]) == (True, pytest.approx(plain["TSS"] / 4))
    assert simulate(searched, filtered) == filtered


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"layout": "any"}, "layout"),
        ({"layout": "uct"}, "anoxic_recycle"),
        ({"filter": 2}, "filter"),
        ({"anaerobic_fraction": 0.4, "anoxic_fraction": 0.6}, "anoxic_fraction"),
        ({"metal": -1}, "metal"),
    ],
)
def test_a_bad_design_is_named(changes, field):
    with pytest.raises(InputError) as caught:
        simulate(A2O, DESIGN | changes)
    assert list(caught.value.problems) == [field]


@pytest.mark.parametrize(
    ("flow", "peak", "expected"), [(100, 12, (1, 1)), (10_000, 850, (2, 2)), (200_000, 16_500, (8, 9))]
)
def test_a_village_has_one_of_each_unit_and_a_city_many(flow, peak, expected):
    numbers = A2O.with_changes({"influent.flow": flow, "influent.peak_flow": peak}).numbers()
    assert (numbers.lanes, numbers.settlers, numbers.blowers) == (*expected, expected[0] + 1)


def test_caustic_soda_raises_the_alkalinity_and_the_bill():
    without, dosed = simulate(A2O, DESIGN), simulate(A2O.with_changes({"influent.alkali": 2}), DESIGN)
    assert dosed["alkalinity"] - without["alkalinity"] == pytest.approx(2, abs=0.05)
    soda = 2 * 0.04 * 10_000 * 365 * 0.6
    assert dosed["costs"]["chemicals"] / without["costs"]["chemicals"] == pytest.approx(
        1 + soda / (365 * 2.3 * without["iron"])
    )
    assert dosed["costs"]["dosing"] > without["costs"]["dosing"]


def test_wasting_water_to_a_sludge_line_keeps_nothing_out_of_the_river():
    hauled, treated = (simulate(A2O.with_changes({"sludge.treatment": one}), DESIGN) for one in ("none", "dewatered"))
    assert (hauled["Qef"], treated["Qef"]) == (10_000 - hauled["Qw"], 10_000)
