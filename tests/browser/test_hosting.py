"""The whole app with sign-in, under a URL prefix.

The owner works in a browser while every callback that it sends is recorded. Others then send the same to the route.
"""

import json
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.client import Client
from tests.designs import CHEAPEST, ROOMY
from tests.servers import Server, wait_for
from wwtp_dash.catalog import example
from wwtp_dash.plant import simulate
from wwtp_dash.runs import queue, tables
from wwtp_dash.runs.accounts import Accounts
from wwtp_dash.ui.plant import ids as plant_ids

pytestmark = pytest.mark.browser

PASSWORD = "settling velocity"
SECRET = "Confidential"


def sign_in(page, address):
    page.goto(address)
    page.get_by_label("User name").fill("Owner")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()


def go_to(page, name):
    with page.expect_response(lambda response: "_pages_content" in (response.request.post_data or "")):
        page.locator("nav").get_by_role("link", name=name).click()


def pick_download_run_and_edit(page):
    page.get_by_role("button", name="Add to shortlist").click()
    page.get_by_role("tab", name="Shortlist").click()
    page.get_by_label("Note on A").fill("Agreed")
    page.locator("[data-export=menu]").click()
    with page.expect_download():
        page.locator("[data-export=csv-picks]").click()
    for name in ("Compare", "Stress", "Present", "Optimize"):
        go_to(page, name)
    page.get_by_role("button", name="Run", exact=True).click()
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator(".job-cancelled, .job-done")).to_be_visible()
    go_to(page, "Plant")
    page.locator("""[id*='"limits.N"'][id*=field]""").first.fill("12")
    with page.expect_response(lambda response: plant_ids.SEEN in (response.request.post_data or "")):
        page.keyboard.press("Enter")


def share_and_make_two_links(page):
    go_to(page, "Studies")
    page.get_by_role("button", name="Share").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_placeholder("Choose a colleague").click()
    page.get_by_role("option", name="reader").click()
    dialog.get_by_role("button", name="Share", exact=True).click()
    expect(dialog.get_by_role("listitem")).to_have_count(1)
    for made in (1, 2):
        dialog.get_by_role("button", name="Make a link").click()
        expect(dialog.locator("code")).to_have_count(made)
    return dialog.locator("code").all_inner_texts()


def revoke_delete_undo_and_sign_out(page):
    page.get_by_role("button", name="Revoke").first.click()
    expect(page.get_by_role("button", name="Revoke")).to_have_count(1)
    page.get_by_role("dialog").get_by_role("button", name="Close").click()
    page.get_by_role("button", name="Actions for").click()
    page.get_by_role("menuitem", name="Delete").click()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_role("link", name=SECRET)).to_be_visible()
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_label("Password")).to_be_visible()


@pytest.fixture(scope="module")
def firm(tmp_path_factory, visit):
    server = Server(tmp_path_factory.mktemp("firm"), prefix="/tools/wwtp")
    for name in ("owner", "reader", "stranger"):
        Accounts(server.database).add(name, PASSWORD)
    store, former, calls = server.store_of("owner"), Client(server), {}
    study = store.create_study(example("municipal").with_changes({"name": f"{SECRET} town"}))
    run = store.add_run(study.id, "optimize", {}, [simulate(study.study, design) for design in (CHEAPEST, ROOMY)])

    def record(request):
        if "_dash-update-component" in request.url:
            calls[request.post_data] = request.post_data_json

    with server:
        with visit(server) as page:
            page.on("request", record)
            sign_in(page, f"{server.url}/tradeoffs?study={study.id}&run={run.id}")
            pick_download_run_and_edit(page)
            revoked, link = (address.removeprefix(server.url) for address in share_and_make_two_links(page))
            assert former.get(revoked).ok
            revoke_delete_undo_and_sign_out(page)
        (pick,) = store.picks(study.id)
        assert (store.study(study.id).study.limits.N, pick.note) == (12, "Agreed")
        # Undo the edits, so that each would be a change if it were let through again.
        store.save_study(study.id, study.study, None)
        store.update_pick(pick.id, note=SECRET)
        wait_for(lambda: not queue.active_runs(server.database), "the test of the suggestion, which changes the runs")
        yield SimpleNamespace(
            server=server, store=store, study=study, calls=[*calls.values()], link=link, former=former
        )


def replay(firm, client):
    """The answers to the owner's calls, when this client sends them. The owner's data must not change."""

    def owners_data():
        with firm.server.database.read() as connection:
            sharing = [connection.execute(table.select()).all() for table in (tables.shares, tables.links)]
        store, study = firm.store, firm.study.id
        return store.studies(), store.runs(study), store.picks(study), store.states(study), sharing

    before = owners_data()
    answers = [(call, client.call(call)) for call in firm.calls]
    assert owners_data() == before
    return answers


def what_is_given_away(answers):
    """Which kinds of the owner's data the answers hold, other than what the calls brought along."""
    signs = {"text": SECRET, "download": '"base64":true', "designs": '"indices":[', "links": "/shared/"}
    return {
        kind
        for call, answer in answers
        for kind, sign in signs.items()
        if sign in answer.text.replace("\\u002f", "/") and sign not in json.dumps(call)
    }


def test_the_signed_out_and_the_holder_of_a_revoked_link_are_turned_away(firm):
    for client in (Client(firm.server), firm.former):
        assert {answer.status_code for _, answer in replay(firm, client)} == {401}
        assert {client.get(path).status_code for path in ("/_dash-layout", "/_dash-dependencies")} == {401}
    assert "no longer works" in firm.former.get("/tradeoffs").text


def test_a_second_user_reads_and_changes_nothing_of_the_owners(firm):
    stranger = Client(firm.server).sign_in("stranger", PASSWORD)
    assert what_is_given_away(replay(firm, stranger)) == set()
    assert "not shared with you" in stranger.page(f"/plant?study={firm.study.id}")


def test_a_reading_colleague_and_a_link_holder_read_all_but_the_sharing_and_change_nothing(firm):
    client = Client(firm.server)
    client.get(firm.link)
    for reader in (client, Client(firm.server).sign_in("reader", PASSWORD)):
        assert what_is_given_away(replay(firm, reader)) == {"text", "download", "designs"}


def test_a_client_follows_a_link_to_the_designs_until_it_is_revoked(firm, visit):
    link = firm.store.create_link(firm.study.id)
    with visit(firm.server) as page:
        page.goto(f"{firm.server.url}/shared/{link.token}")
        expect(page.locator(".account").get_by_text("Read only")).to_be_visible()
        expect(page.locator(".tradeoffs-sentence")).to_be_visible()
        firm.store.revoke_link(firm.study.id, link.token)
        page.locator("nav").get_by_role("link", name="Compare").dispatch_event("click")
        expect(page.get_by_text("This link no longer works")).to_be_visible()
        page.problems[:] = [problem for problem in page.problems if "status of 40" not in problem]
