"""An edit that cannot be saved is never lost in silence."""

import pytest
from playwright.sync_api import expect

from wwtp_dash.catalog import example

pytestmark = pytest.mark.browser


def test_a_clash_with_another_tab_and_a_dead_server_are_both_said_aloud(page, server):
    study = server.store.create_study(example("municipal"))
    page.goto(f"/plant?study={study.id}")
    limit = page.locator("""[id*='"limits.N"'][id*=field]""").first
    expect(limit).to_have_value("15")

    server.store.change_study(study.id, {"limits.N": 10})  # The other tab's save.
    limit.fill("12")
    limit.press("Enter")
    expect(page.get_by_text("changed in another tab")).to_be_visible()
    expect(limit).to_have_value("10")
    assert server.store.study(study.id).study.limits.N == 10
    assert page.problems == []

    page.route("**/_dash-update-component*", lambda route: route.abort())
    limit.fill("11")
    limit.press("Enter")
    expect(page.get_by_text("changes are not being saved")).to_be_visible()
    page.close()
    page.problems.clear()  # The browser and Dash both log the failed request.
