"""Exports of a run whose picks differ in process."""

import csv
from dataclasses import replace
from io import StringIO

import pytest

from tests.designs import TOWN
from wwtp_dash.catalog import example
from wwtp_dash.export import Dossier, Option, Result
from wwtp_dash.export.cells import cells_of
from wwtp_dash.export.content import Table
from wwtp_dash.export.formats import write
from wwtp_dash.export.report import document
from wwtp_dash.export.sections import comparison, story
from wwtp_dash.plant import simulate
from wwtp_dash.plant.costs import ITEMS


@pytest.fixture(scope="module")
def mixed():
    study = example("town").with_changes({"layout": "any", "influent.warm_temperature": 31})
    designs = [simulate(study, design) for design in TOWN.values()]
    picks = [Option(slot, design, study, recommended=slot == 1, index=slot) for slot, design in enumerate(designs)]
    return Dossier(study, Result("optimize", designs=designs), picks)


def test_the_report_speaks_of_this_basis_and_carries_its_warnings(mixed):
    sections = {section.title: section for section in document(mixed).sections}
    said = repr(list(sections.values()))
    for truth in ("ASM2d", "over 30 years", "prices of 2025", "31 °C in the warm one", "above 30 °C", "second opinion"):
        assert truth in said
    for untruth in ("ASM1", "Phosphorus, pathogens", "biological stage alone", "published papers", "Portuguese"):
        assert untruth not in said
    variables = [
        {cells_of(row)[0].value for row in block.rows}
        for letter in "AB"
        for block in sections[f"Design {letter}"].blocks
        if isinstance(block, Table) and block.title == "Design variables"
    ]
    assert variables[1] - variables[0] == {"Anaerobic share", "Anoxic return ratio"}


def test_a_whole_plants_costs_stack_in_few_bands_that_lose_nothing(mixed):
    bars = comparison.cost_bars(mixed.picks, mixed.display)
    assert len({series.colour for series in bars.series}) == len(bars.series) <= 8
    for place, pick in enumerate(mixed.picks):
        assert sum(series.values[place] for series in bars.series) == pytest.approx(pick.design["TC"] / 1e6)
    assert sum(series.values[0] for series in bars.series[:4]) == pytest.approx(
        sum(cost for key, cost in mixed.designs[0]["costs"].items() if ITEMS[key].investment) / 1e6
    )


def test_the_effluent_is_set_against_its_limits_in_the_worse_season(mixed):
    design = mixed.designs[0]
    bars = comparison.effluent_bars(mixed.picks, mixed.picks[0], mixed.display)
    assert design["P_warm"] > design["P"]
    assert bars.series[0].values[-1] == pytest.approx(100 * design["P_warm"] / 0.7)


def with_effluent(dossier, *changes):
    picks = [replace(pick, design=pick.design | some) for pick, some in zip(dossier.picks, changes, strict=False)]
    return Dossier(dossier.study, dossier.run, picks)


@pytest.mark.parametrize(
    ("P", "said"), [(0.63, "limits to keep are total nitrogen and total phosphorus"), (0.6, "is total nitrogen")]
)
def test_limits_that_are_equally_hard_to_keep_are_named_together(mixed, P, said):
    effluent = {"N": 9, "N_warm": 8, "P": 0.5, "P_warm": P}
    assert story.costs(with_effluent(mixed, effluent, effluent))[-1].headline.endswith(said)


def test_a_pick_with_less_nitrogen_than_real_plants_reach_is_flagged_under_its_figures(mixed):
    clean = with_effluent(mixed, {"N": 3}, {"N": 3.2, "N_warm": 1.9})
    for table in (story.options_table(clean), comparison.side_by_side(clean.picks, clean.picks[0], clean.display)):
        assert "Nitrogen under 3 g/m³ in a season, as in B, is hopeful" in table.note
    assert "hopeful" not in story.options_table(mixed).note


def test_the_table_of_designs_names_each_process_and_leaves_blank_what_it_lacks(mixed):
    rows = list(csv.DictReader(StringIO(write("csv", mixed).decode("utf-8-sig"))))
    assert [(row["Layout"], row["Filter"]) for row in rows] == [("pre-anoxic", "0"), ("uct", "1"), ("bardenpho5", "0")]
    assert [row["Carbon dose (g/m³)"] != "" for row in rows] == [False, False, True]


@pytest.mark.parametrize(("format", "start"), [("pdf", b"%PDF"), ("pptx", b"PK"), ("xlsx", b"PK")])
def test_files_are_written(mixed, format, start):
    assert write(format, mixed).startswith(start)
