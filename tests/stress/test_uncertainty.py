import numpy as np
import pytest

from tests.designs import CHEAPEST, ROOMY
from wwtp_dash.catalog import example
from wwtp_dash.errors import InputError
from wwtp_dash.export import Result
from wwtp_dash.export.sections.stress import Safety
from wwtp_dash.plant import simulate
from wwtp_dash.runs.task import Reporter
from wwtp_dash.runs.tasks import stress_robust
from wwtp_dash.stress.cases import Case, Uncertainty
from wwtp_dash.stress.compliance import Fleet, Judge, chances
from wwtp_dash.stress.sensitivity import examine, headroom, tornado

TOWN = example("municipal")
CERTAIN = {f"{key}_{end}": 0.0 for key in Case._fields for end in ("low", "high")}


def fleet(*designs, study=TOWN, **settings):
    judge = Judge(study, Uncertainty(**settings))
    return Fleet(judge, judge.nominal.rows(designs))


def chance(some):
    return chances(some, some.judge.settings.cases())


def test_cases_are_seeded_fill_their_ranges_evenly_and_differ_from_the_fresh_ones():
    settings = Uncertainty(samples=64)
    cases = np.array(settings.cases())
    assert settings.cases() == settings.cases() != Uncertainty(samples=64, seed=1).cases()
    assert not set(settings.cases()) & set(settings.cases(fresh=True))
    for column, ends in zip(cases.T, settings.ranges.values(), strict=True):
        assert np.histogram(column, 8, ends)[0].tolist() == [8] * 8


def test_a_case_is_the_study_that_a_user_would_have_typed():
    typed = {"flow": 12_500, "peak_flow": 1062.5, "temperature": 10}
    typed |= {key: getattr(TOWN.influent, key) * 1.1 / 1.25 for key in ("COD", "BOD", "TSS", "TKN", "NH4")}
    other = TOWN.with_changes({"influent": typed, "kinetics.mu_A": 0.45, "settler.DSVI": 132})
    some = fleet(ROOMY, standard="all")
    margins = some.under(Case(flow=0.25, load=0.1, temperature=-2, growth=-0.1, DSVI=0.1)).margins[0]
    expected = np.minimum(list(simulate(other, ROOMY)["margins"].values()), 1)
    assert margins[: len(expected)] == pytest.approx(expected, abs=1e-7)


def test_without_uncertainty_a_feasible_design_always_complies_at_its_own_cost():
    found = chance(fleet(CHEAPEST, {**CHEAPEST, "As": 800}, samples=16, **CERTAIN))
    assert found["compliance"].tolist() == [1, 0]
    assert [found["TC_P10"][0], found["TC_P90"][0]] == pytest.approx([5_748_202] * 2, rel=1e-6)


def test_a_designs_chance_is_the_same_alone_as_on_a_large_front():
    alone, together = (chance(fleet(*[CHEAPEST, ROOMY] * copies, samples=16)) for copies in (1, 40))
    for key in alone:
        np.testing.assert_array_equal(together[key][-2:], alone[key])


def test_a_design_on_the_atv_limit_complies_exactly_when_the_sludge_settles_no_worse():
    found = chance(fleet(CHEAPEST, samples=64, **CERTAIN | {"DSVI_low": -0.1, "DSVI_high": 0.3}))
    assert found["compliance"][0] == 0.25


def test_the_energy_price_moves_only_the_energy_bill():
    costs = [simulate(TOWN.with_changes({"costs.energy_price": 0.08 * x}), ROOMY)["TC"] for x in (1.1, 1.9)]
    found = chance(fleet(ROOMY, samples=64, **CERTAIN | {"energy_high": 1.0}))
    assert [found["TC_P10"][0], found["TC_P90"][0]] == pytest.approx(costs, rel=3e-3)


def test_a_stricter_meaning_of_complies_gives_a_lower_chance():
    law, works, every = (
        chance(fleet(CHEAPEST, samples=64, standard=key))["compliance"][0] for key in ("law", "works", "all")
    )
    assert law > works > every


def test_a_built_settler_does_not_deepen_and_blowers_do_not_grow():
    some = fleet({**ROOMY, "As": 2500, "r": 1.5}, blower=1.1)
    broken = np.array(some.judge.names)[some.under(Case(load=0.3, DSVI=1.2)).margins[0] < 0]
    assert {"Blower capacity", "Settler depth"} <= set(broken)


def test_a_case_with_no_steady_state_never_complies():
    assert not fleet(CHEAPEST, standard="law").under(Case(load=1.5, flow=1.5)).complies[0]


def test_headroom_ends_where_its_rule_breaks():
    some = fleet(ROOMY)
    room = headroom(some, lambda growth: Case(load=growth))
    inside, beyond = (some.under(Case(load=room["growth"] + step)) for step in (0, 0.001))
    assert room["growth"] > 0.05 and inside.complies[0] and not beyond.complies[0]
    assert room["rule"] == some.judge.names[beyond.margins[0].argmin()]


def test_an_optimum_has_no_headroom_and_a_broken_design_none_to_measure():
    optimum, broken = (examine(TOWN, {**CHEAPEST, "As": x}, Uncertainty(samples=16)) for x in (CHEAPEST["As"], 900))
    assert optimum["headroom"]["town"]["growth"] < 1e-3
    assert broken["headroom"]["town"] == {"growth": None, "rule": "Settler area (ATV)"}


def test_the_tornado_shows_that_poor_settling_hurts_and_that_prices_do_not():
    found = tornado(fleet(CHEAPEST))
    (better, worse), (cheap, dear) = found["ends"]["DSVI"], found["ends"]["energy"]
    assert worse["margin"] == pytest.approx(1 - 1.2**1.34, abs=1e-5) and better["margin"] > 0
    assert cheap["margin"] == dear["margin"] and cheap["TC"] < found["base"]["TC"] < dear["TC"]


def test_a_range_the_wrong_way_round_is_refused_at_its_field():
    with pytest.raises(InputError) as refusal:
        Uncertainty.parse({"load_low": 0.3})
    assert list(refusal.value.problems) == ["load_low"]


def test_the_robust_front_keeps_its_promise_on_cases_that_it_never_saw():
    study = example("alijo")
    request = {"settings": {"samples": 64, "target": 0.8}}
    front = stress_robust.run(study, request, Reporter())
    nominal = front.result["cheapest"]["nominal"]
    assert nominal["TC"] == pytest.approx(10.54e6, rel=1e-3) and nominal["compliance"] < 0.6
    assert 0 < front.result["price"] < 0.03
    assert all(design["feasible"] and design["compliance"] >= 0.8 for design in front.designs)
    assert chance(fleet(*front.designs, study=study, samples=128, seed=99))["compliance"].min() >= 0.78
    report, _ = Safety(Result("stress_robust", request, front.result, front.designs), study).sections()
    assert report.headline.startswith("Complying in at least 80 % of cases costs")
    assert [series.name for series in report.blocks[1].series] == ["Nominal front", "Robust front"]
