from math import pi
from xml.etree import ElementTree

import pytest

from tests.designs import CHEAPEST, ROOMY
from wwtp_dash.catalog import example
from wwtp_dash.display import Display
from wwtp_dash.export.drawings.flow import flow_diagram
from wwtp_dash.export.drawings.settler import settler_section
from wwtp_dash.palette import BAD
from wwtp_dash.plant import inspect

STUDY = example("municipal")


def drawn(draw, design, study=STUDY):
    """The drawing's elements by tag."""
    root = ElementTree.fromstring(draw(study, inspect(study, design), Display.of(study)).svg)
    return {tag: root.findall(f"{{*}}{tag}") for tag in ("rect", "circle", "text", "polyline")}


@pytest.mark.parametrize(("units", "metres"), [("si", 1), ("us", 0.3048)])
@pytest.mark.parametrize("design", [CHEAPEST, ROOMY | {"As": 6000}])
def test_the_tanks_measured_with_the_scale_bar_have_the_designs_sizes(design, units, metres):
    shapes = drawn(flow_diagram, design, STUDY.with_changes({"units": units}))
    bar = [float(point.split(",")[0]) for point in shapes["polyline"][-1].get("points").split()]
    scale = float(shapes["text"][-1].text.split()[0]) * metres / (max(bar) - min(bar))
    unaerated, _, reactor = (float(box.get("width")) * float(box.get("height")) * scale**2 for box in shapes["rect"])
    radius = max(float(circle.get("r")) for circle in shapes["circle"]) * scale
    assert reactor * STUDY.air.depth == pytest.approx(design["Va"], rel=0.005)
    assert unaerated / reactor == pytest.approx(design["anoxic_fraction"], rel=0.005)
    assert pi * radius**2 == pytest.approx(design["As"], rel=0.005)


def test_only_an_effluent_value_over_its_limit_is_red():
    texts = drawn(flow_diagram, ROOMY, STUDY.with_changes({"limits.N": 3}))["text"]
    assert [text.text.split()[0] for text in texts if text.get("fill") == BAD] == ["N"]


def test_the_settlers_zones_are_in_proportion_to_the_atv_depths():
    thickening, storage, clear = (float(box.get("height")) for box in drawn(settler_section, CHEAPEST)["rect"][:3])
    solids = 4.2813  # kg/m³ in this design's reactor; its clear water is 1 m deep.
    assert thickening / clear == pytest.approx(0.7 * solids * 120 / 1000, rel=0.002)
    assert storage / clear == pytest.approx(0.3 * solids * 6106.6 * 120 / (480 * 942), rel=0.002)


@pytest.mark.parametrize(("model", "zones", "layers"), [("atv+de", 3, 10), ("atv", 3, 0), ("de", 1, 10)])
def test_a_settler_model_is_drawn_with_only_what_it_has(model, zones, layers):
    assert len(drawn(settler_section, ROOMY, STUDY.with_changes({"settler.model": model}))["rect"]) == zones + layers
