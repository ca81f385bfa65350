"""The Optimize page. The way from an example through Run to a download is in test_main_job.py."""

import pytest
from playwright.sync_api import expect

from wwtp_dash.catalog import example

pytestmark = pytest.mark.browser

CURVE = "#optimize-fronts .scatterlayer .trace"


def open_study(page, server, study, evaluations):
    saved = server.store.create_study(study)
    page.goto(f"/optimize?study={saved.id}")
    page.get_by_role("button", name="Search settings").click()
    page.get_by_role("textbox", name="Evaluations").fill(str(evaluations))
    return saved


def press_run(page):
    page.get_by_role("button", name="Run", exact=True).click()


def test_an_infeasible_study_is_cured_with_one_button_and_then_has_a_front(page, server):
    saved = open_study(page, server, example("municipal").with_changes({"layout": "single"}), 500)
    page.get_by_role("radio", name="What does cleaner water cost?").check()
    press_run(page)
    cause = "One aerated tank cannot get total nitrogen below 23.6 g/m³ (limit 15). A pre-anoxic zone can."
    expect(page.locator("#optimize-why")).to_contain_text(cause)
    expect(page.get_by_text("57 % above the limit of 15 g/m³")).to_be_visible()

    page.locator(".optimize-cure", has_text="Add a pre-anoxic zone").get_by_role("button").click()
    expect(page.get_by_role("link", name="Choose among them")).to_be_visible()
    expect(page.locator(CURVE).first).to_be_attached()
    expect(page.get_by_text("How the search converged")).to_be_visible()
    designs = server.store.designs(server.store.latest_run(saved.id).id)
    assert server.store.study(saved.id).study.layout == "pre-anoxic"
    assert len(designs) > 20
    assert max(design["N"] for design in designs) <= 15

    page.locator(".optimize-runs tr", has_text="Nothing fits").get_by_role("link").click()
    expect(page.get_by_role("button", name="Apply and run").first).to_be_disabled()


def test_cancel_keeps_the_front_that_has_grown_and_the_run_can_be_deleted(page, server):
    saved = open_study(page, server, example("alijo"), 1_000_000)
    press_run(page)
    expect(page.locator(CURVE).first).to_be_attached()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("designs found so far are kept")).to_be_visible()
    expect(page.get_by_role("link", name="Choose among them")).to_be_visible()

    page.get_by_role("button", name="Delete Overview").click()
    page.get_by_role("menuitem").click()
    expect(page.get_by_text("Nothing has been run yet")).to_be_visible()
    assert server.store.runs(saved.id) == []


def test_a_sweep_refuses_a_bad_value_at_its_field_and_its_answer_survives_a_reload(page, server):
    saved = open_study(page, server, example("alijo"), 200)
    page.get_by_role("radio", name="How does cost move with an input?").check()
    values = page.get_by_role("textbox", name="Values (%)")
    expect(values).to_have_value("40; 55; 70")
    values.fill("40; 170")
    press_run(page)
    expect(page.get_by_text("170 % does not suit this study")).to_be_visible()
    assert server.store.runs(saved.id) == []

    values.fill("62,5; 70")
    press_run(page)
    expect(page.locator(".optimize-lead")).to_contain_text("at 62.5 % and 10.5 M€ at 70 %")
    page.reload()
    expect(page.locator(".optimize-lead")).to_contain_text("10.5 M€ at 70 %")
    expect(values).to_have_value("62.5; 70")
