"""Content for the writers' tests."""

from html import escape
from io import BytesIO
from itertools import product

import pytest
from PIL import Image

from wwtp_dash.catalog import example
from wwtp_dash.export import Dossier, Option, Result
from wwtp_dash.export import content as c
from wwtp_dash.palette import SERIES
from wwtp_dash.plant import simulate

NAMES = ("=1+1", "<b>x</b>", '#import "a"', "Murça 污水", "_$a$ & </script>")


@pytest.fixture(scope="session")
def names():
    """Names that some format would like to read as a formula, a tag or a command."""
    return NAMES


@pytest.fixture(scope="session")
def logo():
    out = BytesIO()
    Image.new("RGB", (300, 100), "navy").save(out, "PNG")
    return out.getvalue()


@pytest.fixture(scope="session")
def solved():
    """A dossier of nine solved plants, two of them picked under awkward names."""
    study = example("municipal").with_changes({"project.title": NAMES[2], "project.client": NAMES[3]})
    fixed = {"r": 0.9, "DO": 2.0, "anoxic_fraction": 0.3}
    designs = [
        simulate(study, {"Va": volume, "SRT": age, "As": area, "internal_recycle": volume / 4000, **fixed})
        for (volume, age), area in product([(8000, 11), (10000, 13), (13000, 16)], [1000, 1300, 1700])
    ]
    assert all(design["feasible"] for design in designs)
    picks = [
        Option(0, designs[0], study, NAMES[0], note=NAMES[0], index=0),
        Option(2, designs[4], study, NAMES[1], note="Room to grow.", recommended=True, index=4),
    ]
    return Dossier(study, Result("optimize", {"seed": 77}, {}, designs), picks)


@pytest.fixture(scope="session")
def sampler(logo):
    return every_block(logo)


def every_block(logo):
    """A document with one of every kind of block, and an awkward name wherever a name can go."""
    hours = [0, 1, 2, 3, 4, 5]
    marks = [c.Series("", [2], [9], "marked", SERIES[slot], [letter]) for slot, letter in enumerate("AB")]
    lines = [c.Series(name, hours, [1 + slot, 4, 9, None, 20 + 9 * slot, 3]) for slot, name in enumerate(NAMES)]
    parts = [c.BarSeries(NAMES[0], [1.5, 2, 3, 4, 5]), c.BarSeries(NAMES[3], [2, 1, None, 2, 1])]
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 200" font-family="sans-serif">'
        f'<rect width="600" height="200" fill="#eee"/><text x="20" y="100" font-size="30">'
        f"{escape(NAMES[3])}</text></svg>"
    )
    rows = [["Names"], *([name, 1234.5678 / 10**place] for place, name in enumerate(NAMES))]
    rows.append([c.Cell("Last", colour=SERIES[0]), c.Cell(None, "bad", note="+6 %")])
    blocks = {
        "Words": [
            c.Facts([c.Fact(name, "5.75 M€", "note") for name in NAMES]),
            c.Text(" ".join(NAMES), "warning"),
            c.Bullets(NAMES, "List"),
        ],
        "Table": [c.Table("Names", [c.Column("Name"), c.Column("Volume", "m³")], rows, "A note.")],
        "Lines": [
            c.Chart("Lines", "Time (h)", "Solids (g/m³)", [*lines, *marks], [c.Limit(35, "Limit")]),
            c.Chart("Logarithmic", "Time (h)", "Solids (g/m³)", lines[:1], [c.Limit(2, "Start", "x")], log_y=True),
        ],
        "Bars": [
            c.Bars("Stacked", "Cost (M€)", NAMES, parts, [c.Limit(5, "Budget")], stacked=True),
            c.Bars("Grouped", "Cost (M€)", NAMES, parts, [c.Limit(4.5, "Budget")], horizontal=True),
        ],
        "Risk": [
            c.Tornado("Tornado", "Nitrogen (g/m³)", 12, [("Temperature", 16, 10), ("Flow", 11, 13.5)]),
            c.HeatMap(
                "Blanket", "Time (h)", "Layer", "Solids", [0, 1, 2], "12", [[10, 30, 20], [900, 8000, 0]], log_z=True
            ),
        ],
        "Drawing": [c.Drawing("Flow", svg, "To scale.")],
    }
    sections = [c.Section(title, some, f"{title}: {NAMES[1]}", "both") for title, some in blocks.items()]
    return c.Document(" ".join(NAMES), "Subtitle", NAMES[3], "1 May 2030", "Made by a test.", logo, sections)
