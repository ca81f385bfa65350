"""What the report says, and the PDF, HTML and pictures that say it."""

import json
import re
from base64 import b64encode
from dataclasses import replace
from io import BytesIO
from xml.etree import ElementTree

import pytest
import typst
from PIL import Image
from pypdf import PdfReader

from wwtp_dash.errors import UserError
from wwtp_dash.export import Option, Result, report, typesetting, write
from wwtp_dash.export.content import Chart, Series, Text
from wwtp_dash.export.logo import logo_png, logo_uri
from wwtp_dash.export.plots import label_sides
from wwtp_dash.export.writers import pdf, pictures, web
from wwtp_dash.plant import simulate
from wwtp_dash.runs.task import Reporter
from wwtp_dash.runs.tasks import stress
from wwtp_dash.stress.subjects import subject_of


def pdf_text(data):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(data)).pages).split())


def summary(dossier):
    return report.document(report.completed(dossier)).sections[0]


def test_the_report_holds_its_parts_the_seed_and_the_picks_numbers(solved):
    text = pdf_text(write("pdf", solved))
    for part in ("Inputs and assumptions", "Trade-offs", "Method and limits", "seed 77", "Phosphorus", "2005"):
        assert part in text
    for pick in solved.picks:
        assert f"{pick.design['TC'] / 1e6:.2f} M€" in text
        assert f"{pick.design['QI']:,.0f} kg/d" in text


def test_names_are_set_as_typed_with_no_system_font(sampler, names, monkeypatch):
    bare = typst.Fonts(include_system_fonts=False, font_paths=typesetting.FONT_FOLDERS)
    monkeypatch.setattr(typesetting, "_fonts", lambda: bare)
    data = pdf.render(sampler)
    assert all(name in pdf_text(data) for name in names)
    figures = next(page for page in PdfReader(BytesIO(data)).pages if "Stacked" in page.extract_text())
    assert any("NotoSansCJK" in font["/BaseFont"] for font in figures["/Resources"]["/Font"].values())


def test_a_picture_draws_chinese_from_the_packaged_font():
    chart = Chart("污水", "x", "y", [Series("", [1], [2], "points")])
    svg = pictures.render(chart, "svg").decode()
    outlines = [path.get("id", "") for path in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}path")]
    assert sum("NotoSansCJK" in name for name in outlines) == 2


def test_html_keeps_names_as_text_and_refers_to_no_other_file(sampler):
    page = web.render(sampler).decode()
    markup = re.sub(r"(?s)<script>.*?</script>", "", page)
    assert "<b>x</b>" not in markup
    assert "&lt;b&gt;x&lt;/b&gt;" in markup
    assert all(link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)"', markup))
    assert len([json.loads(data) for data in re.findall(r'(?s)application/json">(.*?)</script>', markup)]) == 6


@pytest.mark.parametrize("count", [1, 2])
def test_fronts_of_one_design_or_two_equal_ones_can_be_drawn(solved, count):
    tiny = replace(solved, run=replace(solved.run, designs=solved.designs[:1] * count), picks=())
    assert Image.open(BytesIO(write("png", tiny))).height == 875
    assert write("pptx", tiny).startswith(b"PK")


def test_a_recommendation_that_breaks_a_rule_is_said_to(solved):
    small = simulate(solved.study, solved.designs[0] | {"As": 600})
    blocks = summary(replace(solved, picks=[Option(0, small, solved.study, recommended=True)])).blocks
    assert [block for block in blocks if isinstance(block, Text) and block.tone == "bad"]


def test_a_recommendation_that_fails_a_storm_is_said_to(solved):
    small = replace(solved.picks[0], recommended=True)
    request = {"scenario": "storm", "subjects": [subject_of(solved.study, small.design)]}
    storm = Result("stress", request, stress.run(solved.study, request, Reporter()).result)
    assert not storm.result["outcomes"][0]["passes"]
    blocks = summary(replace(solved, picks=[small], related=[storm])).blocks
    assert any(isinstance(block, Text) and block.text.startswith("It fails in a storm") for block in blocks)


def test_the_app_suggests_but_never_recommends(solved):
    assert "is suggested" in summary(replace(solved, picks=())).headline
    assert "choice is open" in summary(replace(solved, picks=solved.picks[:1])).headline


def test_a_stopped_or_outdated_run_says_so_on_the_first_page(solved):
    blocks = summary(replace(solved, run=replace(solved.run, complete=False), stale=True)).blocks
    warnings = " ".join(block.text for block in blocks if isinstance(block, Text) and block.tone == "warning")
    assert "has changed" in warnings
    assert "stopped early" in warnings


def test_control_characters_in_a_pasted_note_are_dropped(solved):
    pasted = replace(solved.picks[1], note="Mur\x00ça\x1b")
    assert Text("Murça") in summary(replace(solved, picks=[pasted])).blocks


def test_labels_of_coincident_points_go_to_different_sides():
    marks = [Series("", [1], [1], "marked", labels=[letter]) for letter in "ABCD"]
    assert len({sides[0] for sides in label_sides(Chart("", "x", "y", marks))}) == 4


def test_a_large_logo_is_shrunk_in_proportion():
    photo = BytesIO()
    Image.new("RGB", (3000, 1000)).save(photo, "JPEG")
    assert Image.open(BytesIO(logo_png(logo_uri(photo.getvalue())))).size == (720, 240)


def test_a_damaged_logo_is_refused_in_words(logo):
    for data in (b"", b"<svg/>", logo[: len(logo) // 2]):
        with pytest.raises(UserError, match="PNG or JPEG"):
            logo_png("data:image/png;base64," + b64encode(data).decode())
