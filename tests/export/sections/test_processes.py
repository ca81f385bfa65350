"""The comparison of processes, on plants that are made up so that each sentence is known."""

import pytest

from wwtp_dash.catalog import example
from wwtp_dash.display import Display
from wwtp_dash.export import Dossier, Option, Result
from wwtp_dash.export.cells import cells_of
from wwtp_dash.export.sections import processes
from wwtp_dash.export.sections.processes import Ranking
from wwtp_dash.export.sections.winner import why_it_wins

COSTS = {"tank": 4e6, "settler": 3e6, "upkeep": 5e6, "aeration": 3e6, "chemicals": 3e6, "disposal": 2e6}
SIZES = {"Va": 10000, "As": 800, "iron": 200, "acid": 0, "cake": 3000, "aeration_energy": 2000, "metal": 20}
SIZES |= {"investment": 7e6, "footprint": 3000, "N": 9, "N_warm": 8, "P": 0.5, "P_warm": 0.6}


def plant(layout, costs=(), **changes):
    costs = COSTS | dict(costs)
    return {"layout": layout, "filter": False, **SIZES, "costs": costs, "TC": sum(costs.values()), **changes}


CHEMICAL = plant("pre-anoxic")
BIOLOGICAL = plant("a2o", {"tank": 4.4e6, "chemicals": 1e6}, Va=11500, iron=200 - 57000 / 365)
CLOSE = plant("uct", {"tank": 4.4e6, "chemicals": 1e6, "pumps": 3e5}, Va=11500, iron=BIOLOGICAL["iron"])
FILTERED = plant("a2o", {"filter": 5e6, "settler": 2e6, "upkeep": 9e6}, filter=True, As=640)


def result(*plants, failed=()):
    entries = [
        {"layout": one["layout"], "filter": one["filter"], "carbon": False, "cheapest": one, "why": ""}
        | {"status": "dropped" if one["filter"] else "kept"}
        for one in plants
    ]
    lost = {"filter": False, "carbon": False, "status": "infeasible", "cheapest": None, "why": "Nitrogen stays at 30."}
    return {"processes": entries + [lost | {"layout": layout} for layout in failed]}


def test_the_winner_is_explained_by_what_it_pays_for_and_what_it_saves():
    assert why_it_wins(BIOLOGICAL, CHEMICAL, Display()) == (
        "Biological phosphorus removal (A2/O) costs 1.60 M€ less than nitrogen removal (pre-anoxic): "
        "it needs a 15 % larger reactor (+400 k€), but saves 57 t of iron a year (−2.0 M€)."
    )
    assert "saves 63 tons of iron" in why_it_wins(BIOLOGICAL, CHEMICAL, Display("us"))


def test_upkeep_is_never_the_reason_since_it_only_follows_the_rest():
    assert why_it_wins(CHEMICAL, FILTERED, Display()).endswith(
        "it needs 25 % larger settlers (+1.0 M€), but needs no filter (−5.0 M€)."
    )


@pytest.mark.parametrize(("dearer", "tied"), [(0.029, True), (0.031, False)])
def test_within_3_per_cent_the_estimate_cannot_tell_them_apart(dearer, tied):
    other = plant("uct", {"pumps": dearer * CHEMICAL["TC"]})
    assert why_it_wins(CHEMICAL, other, Display()).endswith("The estimate cannot tell them apart.") == tied


def test_savings_that_do_not_cover_the_extra_cost_are_not_passed_off_as_the_whole_reason():
    other = plant(
        "uct", {"tank": 3e6, "chemicals": 3.4e6, "disposal": 2.3e6, "upkeep": 7e6}, Va=8000, iron=300, cake=3200
    )
    assert why_it_wins(CHEMICAL, other, Display()).endswith(
        "saves 36 t of iron a year (−400 k€) and 73 t of sludge a year (−300 k€), and saves the rest on smaller items."
    )


def test_an_amount_that_moves_against_its_cost_is_not_given_as_the_cause():
    other = plant("uct", {"disposal": 4e6}, cake=2900)
    assert why_it_wins(CHEMICAL, other, Display()).endswith("it spends 2.0 M€ less on sludge disposal.")


def test_each_layout_leads_with_its_best_variant_and_a_failed_one_says_what_stops_it():
    ranking = Ranking.of(result(CHEMICAL, FILTERED, BIOLOGICAL, failed=["single"]), Display())
    best, others = ([cells_of(row) for row in table.rows] for table in ranking.tables())
    assert [row[1].value for row in best] == [pytest.approx(18.4), pytest.approx(20), None]
    assert (best[-1][0].note, best[0][-1].value) == ("Nitrogen stays at 30.", 0.6)
    assert [(row[0].value[-13:], row[0].note) for row in others] == [("with a filter", "dropped")]
    assert "Nitrogen stays at 30." in ranking.drawing().svg


def test_the_winner_is_also_set_against_the_simplest_layout_that_it_clearly_beats():
    ranking = Ranking.of(result(BIOLOGICAL, CLOSE, plant("bardenpho4", {"tank": 3.5e6}), CHEMICAL), Display())
    tie, clear = ranking.reasons()
    assert ranking.headline.endswith("the cheapest of 4 processes, but only just")
    assert "(UCT)" in tie
    assert clear.startswith("It costs 1.60 M€ less than nitrogen removal (pre-anoxic)")
    short, same = ranking.reasons(brief=True)
    assert short.startswith("It costs ") and short.endswith("(UCT). The estimate cannot tell them apart.")
    assert same == clear


@pytest.mark.parametrize("found", [{}, result(CHEMICAL), result(failed=["single", "a2o"])])
def test_a_run_with_nothing_to_compare_has_no_such_section(found):
    assert processes.sections(Dossier(example("town"), Result("optimize", result=found))) == []


def test_the_slide_says_which_process_the_recommendation_uses():
    def said(design):
        pick = Option(1, design, example("town"), recommended=True)
        run = Result("optimize", result=result(BIOLOGICAL, CHEMICAL))
        return processes.sections(Dossier(pick.study, run, [pick]))[-1].blocks[-1].text

    assert said(CHEMICAL) == "The recommended design, B, uses another: Nitrogen removal (pre-anoxic)."
    assert said(BIOLOGICAL).endswith("uses this process.")
    assert said(FILTERED).endswith("uses this process with a filter.")
