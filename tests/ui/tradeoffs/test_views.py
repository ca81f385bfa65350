import json
from types import SimpleNamespace

import numpy as np
import pytest
from plotly.io.json import to_json_plotly

from tests.fronts import random_designs
from wwtp_dash.catalog import example
from wwtp_dash.decide import DesignTable, Filters
from wwtp_dash.decide.advice import Preferences, advise
from wwtp_dash.display import Display
from wwtp_dash.ui.tradeoffs import filtering, parallel, projections, table
from wwtp_dash.ui.tradeoffs.scene import Scene
from wwtp_dash.ui.tradeoffs.thinning import thinned


@pytest.fixture(scope="module")
def designs():
    return random_designs(example("municipal"), 1500)


def scene_of(designs, units="si", **ranges):
    return Scene(DesignTable.of(designs), Display(units), Filters(ranges=ranges))


def drawn(figure, name):
    trace = next(trace for trace in figure["data"] if trace.get("name") == name)
    return trace["customdata"][:, 0].astype(int).tolist()


def test_limits_are_read_in_the_units_that_the_axes_show(designs):
    scene = scene_of(designs, "us", TC={"high": 9}, h={"high": 13})
    expected = [i for i, design in enumerate(designs) if design["TC"] <= 9e6 and design["h"] <= 13 * 0.3048]
    assert scene.passing.indices.tolist() == expected
    assert filtering.count(scene) == f"{len(expected)} of 1,500 designs"
    assert [i for i, mark in enumerate(table.marks(scene)["passes"]) if mark == "1"] == expected
    assert [scene.axes[key].label for key in ("TC", "h")] == ["Total cost, TC (M€)", "Settler depth, h (ft)"]


def test_every_point_drawn_is_the_design_that_a_click_on_it_would_pick(designs):
    scene = scene_of(designs, TC={"high": 9})
    for trace in projections.figure(scene, "Va", "As")["data"][1:]:
        picked = [designs[int(index)] for index in trace["customdata"][:, 0]]
        assert trace["x"] == pytest.approx([design["Va"] for design in picked])
        assert all(design["TC"] <= 9e6 for design in picked)


def test_a_pick_beyond_the_frame_is_pointed_to_and_does_not_squash_the_curve():
    sizes = [(1, 10), (2, 6), (3, 4), (5, 2), (9, 1), (80, 90)]
    scene = scene_of([{"TC": 1e6, "QI": 1, "Va": volume, "As": area} for volume, area in sizes])
    scene.picks = [SimpleNamespace(slot=1, index=5, name="", design=scene.design(5))]
    layout = projections.figure(scene, "Va", "As")["layout"]
    assert layout["xaxis"]["range"][1] < 10
    assert [tag["text"] for tag in layout["annotations"]] == ["<b>B</b> ↗"]


def test_thinning_keeps_the_ends_and_a_lone_design_but_not_the_crowd():
    crowd = np.random.default_rng(0).normal(10, 0.5, (5000, 2))
    points = [*crowd.tolist(), [9, 12.9], [5, 10], [10, 14]]
    kept = thinned(DesignTable.of([{"TC": x, "QI": y} for x, y in points]), ["TC", "QI"], 200).indices
    assert 150 < len(kept) <= 200
    assert {5000, 5001, 5002} <= set(kept)


def test_a_column_added_by_a_later_run_is_an_axis_a_colour_a_filter_and_a_criterion(designs):
    tested = [{**design, "compliance": i / 39} for i, design in enumerate(designs[:40])]
    scene = scene_of(tested, compliance={"low": 50})
    scene.colour = "compliance"
    figure = projections.figure(scene, "TC", "compliance")
    assert scene.passing.indices.tolist() == list(range(20, 40))
    assert drawn(figure, "Edge")[-1] == 39
    assert "better →" in figure["layout"]["yaxis"]["title"]["text"]
    assert figure["layout"]["coloraxis"]["cmax"] == pytest.approx(100, abs=0.2)
    assert "compliance" in parallel.first_axes(scene.table, [])
    assert "compliance" in Preferences().fitted_to(scene.table).criteria


@pytest.mark.parametrize("aid", ["quick", "weights", "wish", "typical", "bargain"])
@pytest.mark.parametrize("count", [1, 2])
def test_fronts_of_one_or_two_designs_with_constant_columns_get_advice_and_finite_axes(designs, count, aid):
    scene = scene_of([{**design, "h": 3.0, "Qa": 0.0} for design in designs[:count]])
    wanted = Preferences(aid=aid, wish={"TC": 1e6}).fitted_to(scene.table)
    scene.choices, scene.colour = advise(scene.table, wanted, scene.display), "h"
    assert all(choice.index < count and "nan" not in choice.sentence for choice in scene.choices)
    flat, lines = projections.figure(scene, "Qa", "h"), parallel.figure(scene, ["TC", "h", "Qa"])
    for axis in json.loads(
        to_json_plotly([flat["layout"]["xaxis"], flat["layout"]["yaxis"], *lines["data"][0]["dimensions"]])
    ):
        assert axis["range"][0] < axis["range"][1]


@pytest.mark.parametrize("zoom", ["curves", "filter", "all"])
def test_a_filter_that_nothing_passes_leaves_the_designs_faint(designs, zoom):
    scene = scene_of(designs[:30], TC={"high": 1})
    scene.zoom = zoom
    figure = projections.figure(scene, "TC", "QI")
    assert drawn(figure, "Edge") == drawn(figure, "Other designs") == []
    assert len(figure["data"][0]["x"])
    assert len(parallel.figure(scene, ["TC", "QI"])["data"][0]["dimensions"][0]["values"]) == 30


@pytest.mark.parametrize(("text", "cure"), [("-1", "zero or more"), ("6000000", "in M€"), ("six", "a number")])
def test_a_budget_that_cannot_be_meant_is_refused_with_the_cure(designs, text, cure):
    with pytest.raises(ValueError, match=cure):
        scene_of(designs).axes["TC"].read(text)
