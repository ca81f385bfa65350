import pytest

from tests.designs import CHEAPEST, ROOMY
from wwtp_dash.catalog import example
from wwtp_dash.display import Display
from wwtp_dash.export import Dossier, Option, Result
from wwtp_dash.export.cells import cells_of
from wwtp_dash.export.content import Table, Text
from wwtp_dash.export.sections import comparison, overlay, sheet
from wwtp_dash.plant import inspect, simulate

STUDY, DISPLAY = example("municipal"), Display()


def option(slot, design, **changes):
    study = STUDY.with_changes({path.replace("__", "."): value for path, value in changes.items()})
    return Option(slot, simulate(study, design), study)


def rows(table):
    return {cells[0].value: cells[1:] for cells in map(cells_of, table.rows)}


@pytest.fixture(scope="module")
def pair():
    return [option(0, CHEAPEST), option(1, ROOMY)]


def test_a_difference_has_a_sign_and_a_decimal_only_while_it_is_small():
    found = [comparison.difference(value, 200) for value in (212.4, 150, 200.01, None)]
    assert found == ["+6.2 %", "−25 %", "", ""]
    assert comparison.difference(1, 0) == ""


def test_differences_are_from_the_baseline_and_the_best_is_bold(pair):
    _, cheapest, roomy = rows(comparison.side_by_side(pair, pair[1], DISPLAY))["Reactor volume"]
    assert (cheapest.note, cheapest.bold, roomy.note, roomy.bold) == ("−39 %", True, "", False)


@pytest.mark.parametrize(
    ("basis", "total"),
    # 5,748,202 € over 20 years at 5 % is 461,250 € a year, for 3.65 million m³ and 50,000 people.
    [("TC", 5.748202), ("cost_per_m3", 461_250 / 3.65e6), ("cost_per_pe", 461_250 / 50_000)],
)
def test_the_stacked_items_add_up_to_the_cost_on_each_basis(pair, basis, total):
    bars = comparison.cost_bars(pair, DISPLAY, basis)
    assert sum(series.values[0] for series in bars.series) == pytest.approx(total, rel=1e-4)
    assert rows(comparison.cost_table(pair, DISPLAY, basis))["In all"][1].value == pytest.approx(total, rel=1e-4)


def test_picks_of_other_inputs_are_flagged_and_drawn_against_the_baselines_limits(pair):
    picks = [pair[0], option(1, CHEAPEST, limits__N=10)]
    (caution,) = comparison.cautions(picks, picks[0], DISPLAY)
    assert "10 g/m³ instead of 15 g/m³" in caution.text
    shares = [series.values[-1] for series in comparison.effluent_bars(picks, picks[0], DISPLAY).series]
    assert shares == pytest.approx([100 * 11.84784 / 15] * 2, rel=1e-4)
    nitrogen = rows(comparison.side_by_side(picks, picks[0], DISPLAY))["Effluent total nitrogen"]
    assert [cell.tone for cell in nitrogen[1:]] == ["plain", "bad"]


def test_costs_in_two_currencies_get_a_warning_and_no_percentage(pair):
    picks = [pair[0], option(1, ROOMY, costs__currency="USD")]
    assert "B is in USD" in comparison.cautions(picks, picks[0], DISPLAY)[-1].text
    assert rows(comparison.side_by_side(picks, picks[0], DISPLAY))["Total cost"][2].note == ""


def test_picks_of_two_layouts_share_a_table(pair):
    single = {key: ROOMY[key] for key in ("Va", "As", "SRT", "r", "DO")}
    picks = [pair[1], option(1, single, layout="single")]
    share = rows(comparison.side_by_side(picks, picks[0], DISPLAY))["Unaerated share"]
    assert [cell.value for cell in share[1:]] == [0.3, None]


def test_the_sheet_lists_every_rule_and_marks_the_binding_and_the_broken():
    strict = STUDY.with_changes({"limits.N": 10})
    plant = inspect(strict, CHEAPEST)
    status = {name: row[-1].value for name, row in rows(sheet.rules_table(strict, plant, DISPLAY)).items() if row}
    assert len(status) == len(plant.design["margins"])
    assert [name for name, word in status.items() if word == "Broken"] == ["Effluent total nitrogen"]
    assert status["Nitrification safety factor"] == status["Settler area (ATV)"] == "Binding"
    assert "11.8 g/m³, 18 % above the limit of 10 g/m³" in sheet.verdict(plant, DISPLAY).text


def test_the_table_of_streams_balances_around_the_settler():
    streams = rows(sheet.streams_table(inspect(STUDY, ROOMY), DISPLAY))
    solids = {name: flow.value * tss.value for name, (flow, tss, *_) in streams.items()}
    leaving = solids["Effluent"] + solids["Return sludge"] + solids["Waste sludge"]
    assert leaving == pytest.approx(solids["To the settler"], rel=1e-6)


def test_a_sheet_says_when_its_design_was_solved_for_inputs_that_are_gone(pair):
    orphan = Option(1, pair[1].design, STUDY.with_changes({"influent.flow": 9000}))
    _, kept, lost = sheet.sections(Dossier(STUDY, Result("optimize"), [pair[0], orphan]))
    warning = Text(sheet.LOST_INPUTS, "warning")
    assert warning in lost.blocks
    assert warning not in kept.blocks
    assert sum(isinstance(block, Table) for block in kept.blocks) == 3


def front(name, *points):
    sizes = {"Va": 1, "As": 1, "h": 1, "footprint": 1, "feasible": True}
    return overlay.Front(name, [{"TC": cost * 1e6, "QI": load, **sizes} for cost, load in points])


def test_the_overlay_prices_a_change_at_the_cheapest_and_at_equal_pollution():
    before, after = front("run 1", (5, 3000), (7, 2000)), front("run 2", (6.6, 2500), (8, 2000))
    assert overlay.headline(before, after, DISPLAY) == (
        "The cheapest design of run 2 costs 1.60 M€ (32 %) more than that of run 1. "
        "It costs 600 k€ (10 %) more than an equally clean design of run 1."
    )


def test_fronts_of_one_design_are_overlaid_as_visible_points():
    chart, *_ = overlay.charts(front("a", (5, 3000)), front("b", (6, 2500)), DISPLAY)
    assert [(series.style, series.x) for series in chart.series] == [("marked", [5]), ("marked", [6])]
