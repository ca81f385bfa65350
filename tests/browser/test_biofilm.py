import csv
import io
import json

import openpyxl
import pytest
from playwright.sync_api import expect

from wwtp_dash.catalog import example

pytestmark = pytest.mark.browser


def field(page, key):
    return page.locator(f"[id='{json.dumps({'key': key, 'type': 'biofilm-field'}, separators=(',', ':'))}']")


def download(page, name):
    page.locator('[data-export="menu"]').click()
    with page.expect_download() as started:
        page.locator(f'[data-export="{name}"]').click()
    return started.value.path().read_bytes()


def test_an_example_runs_shows_its_four_steps_and_exports_the_stored_numbers(page, server):
    page.goto("/")
    page.locator('[data-example="biofilm-a"]').click()
    expect(page.get_by_role("heading", name="of the regular dose the works saves")).to_be_visible()
    expect(page.get_by_text("not independently validated")).to_be_visible()
    page.get_by_role("button", name="Add to shortlist").click()
    expect(page.get_by_role("columnheader", name="A · 35 % dose")).to_be_visible()

    page.get_by_role("tab", name="1 Doses").click()
    expect(page.get_by_text("The list ends at its floor, the 20 % dose")).to_be_visible()
    page.get_by_role("tab", name="2 Biofilms").click()
    page.locator('input[aria-label="Alternative to show"]').click()
    page.get_by_role("option", name="100 % dose").click()
    expect(page.get_by_text("At the 100 % dose the MBBRs remove")).to_be_visible()
    expect(page.locator(".js-plotly-plot:visible")).to_have_count(4)
    page.get_by_role("tab", name="3 Flows").click()
    expect(page.get_by_text("Spread over the doses")).to_be_visible()
    page.get_by_role("tab", name="4 Refinement").click()
    expect(page.get_by_role("cell", name="Risk of bulking").first).to_be_visible()

    run_id = page.url.partition("run=")[2]
    stored = [design["TCI"] for design in server.store.designs(run_id)]
    rows = list(csv.DictReader(io.StringIO(download(page, "csv").decode("utf-8-sig"))))
    assert [float(row["Total cost index, TCI (€/y)"]) for row in rows] == stored
    assert [row["Outcome"] for row in rows if row["Pick"]] == ["Meets every bound"]
    book = openpyxl.load_workbook(io.BytesIO(download(page, "xlsx")))
    columns = {column[0]: column[1:] for column in book["Designs"].iter_cols(values_only=True)}
    assert columns["Total cost index, TCI (€/y)"] == pytest.approx(stored)


def test_bad_input_is_told_at_its_field_and_an_empty_result_says_what_to_relax(page, server):
    saved = server.store.create_study(example("biofilm-b").with_changes({"search.floor": 0.9}))
    page.goto(f"/biofilm?study={saved.id}")
    field(page, "regular.Qw").fill("99999")
    field(page, "influent.N").fill("6,5")
    page.get_by_role("tab", name="1 Doses").click()
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_text("Not saved: “Waste sludge flow”")).to_be_visible()
    page.get_by_role("tab", name="The works").click()
    expect(field(page, "regular.Qw")).to_have_accessible_description(
        "No water would be left to discharge. Enter less than the inflow."
    )
    assert server.store.runs(saved.id) == []

    field(page, "regular.Qw").fill("640")
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_text("To admit the 90 % dose, raise the maximum effluent nitrate")).to_be_visible()
    inputs = server.store.runs(saved.id)[0].study
    assert (inputs.influent.N, inputs.regular.Qw) == (6.5, 640)

    page.get_by_role("tab", name="4 Refinement").click()
    page.locator(".biofilm-bound", has_text="Maximum effluent nitrate").locator(".mantine-Switch-track").click()
    expect(page.get_by_text("The inputs have changed since these results")).to_be_visible()
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_text("3 of 3 alternatives are left.")).to_be_visible()
    expect(page.locator(".job-active")).to_have_count(0)  # The page moves up when the progress bar goes.

    page.get_by_role("tab", name="The works").click()
    field(page, "units").click()
    page.get_by_role("option", name="US customary").click()
    expect(field(page, "influent.flow")).to_have_value("4.807931")
    expect(page.locator('[data-export="menu"]')).to_be_visible()
