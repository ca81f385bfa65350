"""The queue as a user meets it."""

import pytest
from playwright.sync_api import expect

from wwtp_dash.catalog import example

pytestmark = pytest.mark.browser


def test_two_runs_from_one_tab_keep_their_places_and_tell_of_their_end_on_another_page(page, server):
    store = server.store
    busy, study = (store.create_study(example("municipal")) for _ in range(2))
    try:
        for _ in range(server.settings.max_running):
            store.queue_run(busy.id, "optimize", {"evaluations": 1_000_000})
        page.goto(f"/optimize?study={study.id}")
        page.get_by_role("button", name="Run", exact=True).click()
        expect(page.get_by_text("Next in the queue")).to_be_visible(timeout=240_000)
        page.reload()
        expect(page.get_by_text("Next in the queue")).to_be_visible()
        page.get_by_role("button", name="Run", exact=True).click()
        expect(page.get_by_text("Number 2 in the queue")).to_be_visible()
        second, first = store.runs(study.id)

        page.locator("nav").get_by_role("link", name="Plant").click()
        expect(page.get_by_role("heading", name="Plant", exact=True)).to_be_visible()
        store.cancel_run(second.id)
        expect(page.get_by_text(f"Cancelled: {second.title}")).to_be_visible()
        assert store.run(first.id).position == 1
    finally:
        for saved in (study, busy):
            store.delete_study(saved.id)
