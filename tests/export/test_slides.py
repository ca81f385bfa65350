"""The layout of slides, and the PowerPoint file that is made from it."""

import random
from dataclasses import replace
from functools import cache
from io import BytesIO
from itertools import combinations

import openpyxl
import pytest
from matplotlib.font_manager import FontProperties, findfont
from PIL import ImageFont
from pptx import Presentation

from wwtp_dash.export import cells, report, slides, write
from wwtp_dash.export.content import Chart, Column, Section, Series, Table
from wwtp_dash.export.writers import powerpoint
from wwtp_dash.export.writers.powerpoint import charts


def shapes(data):
    return [shape for slide in Presentation(BytesIO(data)).slides for shape in slide.shapes]


def words(found):
    texts = [shape.text for shape in found if shape.has_text_frame]
    return "\n".join(texts + [cell.text for shape in found if shape.has_table for cell in shape.table.iter_cells()])


def overlap(one, other):
    across = min(one.x + one.width, other.x + other.width) - max(one.x, other.x)
    return across > 0.1 and min(one.y + one.height, other.y + other.height) - max(one.y, other.y) > 0.1


@cache
def dejavu(bold):
    return ImageFont.truetype(findfont(FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal")), 1000)


def height_in_dejavu(frame, room, bold=False):
    """In points, of the frame's text when it is wrapped to `room`."""
    height = 0
    for paragraph in (one for one in frame.paragraphs if one.runs):
        lines, used, width = 1, 0, room - int(paragraph._p.get_or_add_pPr().get("marL", 0)) / 12700
        for run in paragraph.runs:
            face, scale = dejavu(bold or run.font.bold), run.font.size.pt / 1000
            for word in run.text.split():
                if used and used + scale * face.getlength(word) > width:
                    lines, used = lines + 1, 0
                used += scale * face.getlength(f"{word} ")
        height += 1.17 * lines * paragraph.runs[0].font.size.pt + (paragraph.space_before or 0) / 12700
    return height


@pytest.fixture(scope="module")
def story(solved):
    return shapes(write("pptx", solved))


def test_the_front_is_a_native_chart_with_the_picks_own_numbers(solved, story):
    front = next(shape.chart for shape in story if shape.has_chart)
    marked = [series.values for series in front.plots[0].series][-2:]
    assert marked == [(pytest.approx(pick.design["QI"]),) for pick in solved.picks]


def test_a_short_first_series_is_padded_with_blanks_or_libreoffice_would_lose_it():
    deck = Presentation()
    sheet = deck.slides.add_slide(deck.slide_layouts[6])
    lines = [Series("short", [1, 2], [5, 4], "line"), Series("long", [1, 2, 3], [3, 2, 1], "line")]
    charts.add(sheet, Chart("Lines", "x", "y", lines), slides.Box(0, 0, 400, 300), 12)
    assert [series.values for series in sheet.shapes[0].chart.plots[0].series] == [(5, 4, None), (3, 2, 1)]


def test_the_story_names_the_client_the_seed_and_the_recommendation(solved, story):
    text = words(story)
    cost = f"{solved.picks[1].design['TC'] / 1e6:.2f} M€"
    for expected in ("Prepared for Murça 污水", "seed 77", f"Design C (<b>x</b>) is recommended, at {cost}", "2005"):
        assert expected in text


def test_only_heat_maps_drawings_and_logos_are_pictures_and_no_chart_holds_a_formula(sampler, names):
    found = shapes(powerpoint.render(sampler))
    charts = [shape.chart for shape in found if shape.has_chart]
    assert (len(charts), sum(hasattr(shape, "image") for shape in found)) == (5, 3)
    assert all(name in words(found) for name in names)
    for chart in charts:
        sheet = openpyxl.load_workbook(BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
        assert all(cell.data_type != "f" for row in sheet.iter_rows() for cell in row)


def test_any_mix_of_blocks_stays_on_the_slide_without_overlap(sampler):
    chance = random.Random(3)
    blocks = [block for section in sampler.sections for block in section.blocks]
    for slide in slides.slides([Section("Mix", chance.sample(blocks, 4), "", "slides") for _ in range(60)]):
        boxes = [part.box for part in slide.parts]
        assert not any(overlap(*pair) for pair in combinations([*boxes, slides.HEADLINE, slides.FOOTER], 2))


@pytest.mark.parametrize("crowded", [False, True])
def test_text_stays_in_its_box_where_dejavu_sans_replaces_calibri(solved, story, crowded):
    picks = [replace(solved.picks[1], slot=slot, name="Wide name " * 20, note="Long note. " * 200) for slot in range(6)]
    for shape in shapes(write("pptx", replace(solved, picks=picks))) if crowded else story:
        if shape.has_table:
            assert (shape.top + shape.height) / 12700 <= slides.FOOTER.y
            for row in shape.table.rows:
                for cell, column in zip(row.cells, shape.table.columns, strict=True):
                    assert height_in_dejavu(cell.text_frame, column.width.pt - 18) <= row.height.pt - 7, cell.text
        elif shape.has_text_frame and all(run.font.size for one in shape.text_frame.paragraphs for run in one.runs):
            sides = 0 if shape.is_placeholder else 2 * shape.text_frame.margin_left.pt
            bold = shape.name.startswith("Title")
            assert height_in_dejavu(shape.text_frame, shape.width.pt - sides, bold) <= shape.height.pt, shape.text


def test_a_long_table_continues_without_losing_a_row():
    table = Table("Long", [Column(name) for name in "abcde"], [[number] * 5 for number in range(40)])
    parts = [part for slide in slides.slides([Section("Long", [table], "", "slides")]) for part in slide.parts]
    assert [row for part in parts for row in part.block.rows] == table.rows


def test_the_longest_names_still_fit_the_table_of_options(solved):
    picks = [replace(solved.picks[0], slot=slot, name="Wide name " * 20, note="Long note. " * 200) for slot in range(9)]
    content = report.document(replace(solved, picks=picks), slides_only=True)
    tables = [
        part for slide in slides.slides(content.sections) for part in slide.parts if isinstance(part.block, Table)
    ]
    assert tables
    for table, box, size in tables:
        assert sum(slides.row_heights(cells.shown(table), size, box.width)) <= slides.inner(table, box).height
        assert size >= 11
