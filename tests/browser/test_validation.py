"""The Validation page."""

import re

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def test_the_checks_run_on_request_and_all_agree(page):
    page.goto("/validation")
    page.get_by_role("button", name="Run the checks").click()
    totals = page.locator("#validation-totals")
    expect(totals).to_contain_text(re.compile(r"Checks that agree(\d\d+) of \1each"), timeout=240_000)

    towns = page.locator(".validation-section", has_text="The four towns")
    towns.locator("summary").click()
    expect(towns.get_by_role("row").filter(has_text="5.25").first).to_contain_text("10.539")
    expect(towns.get_by_text("The papers' plants get too little air")).to_be_visible()
