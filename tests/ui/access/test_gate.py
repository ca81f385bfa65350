"""The gate on a bare server, whose one page says who the visitor is. The whole app is in tests/browser/."""

import flask
import pytest

from wwtp_dash.catalog import example
from wwtp_dash.errors import InputError, UserError
from wwtp_dash.runs import accounts
from wwtp_dash.runs.database import Database
from wwtp_dash.runs.records import Visitor
from wwtp_dash.runs.store import Store
from wwtp_dash.settings import Settings
from wwtp_dash.ui.access import gate
from wwtp_dash.ui.context import Site, store

PASSWORD = "settling velocity"
AFAR = {"REMOTE_ADDR": "192.0.2.7"}


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Gives the site, and a function that makes a browser."""
    real_hash = accounts.generate_password_hash
    monkeypatch.setattr(accounts, "generate_password_hash", lambda text: real_hash(text, "pbkdf2:sha256:1"))

    def build(*users, **options):
        settings = Settings(home=tmp_path, **options)
        site, server = Site(settings, Database.of(settings).open()), flask.Flask(__name__)
        for name in users:
            site.accounts.add(name, PASSWORD)
        gate.install(server, site)

        @server.route("/", methods=["GET", "POST"])
        def who():
            return {"name": store().visitor.name, "studies": len(store().studies())}

        return site, server.test_client

    return build


def sign_in(client, name, password=PASSWORD, path="/sign-in"):
    return client.post(path, data={"name": name, "password": password})


def test_a_laptop_serves_only_its_own_names_and_its_own_pages(serve):
    client = serve()[1]()
    for host in ("localhost:8050", "127.0.0.1:8050", "[::1]:8050"):
        assert client.post("/", headers={"Host": host, "Origin": f"http://{host}"}).json["name"] == ""
    for host in ("other.example", "localhost.other.example", "127.0.0.1.other.example", "192.0.2.7", "["):
        assert client.get("/", headers={"Host": host}).status_code == 400
    for header in (
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:9"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ):
        assert client.post("/", headers=header).status_code == 403


def test_without_sign_in_nothing_is_served_beyond_loopback(serve):
    site, browser = serve()
    assert browser().get("/", environ_base=AFAR).status_code == 403
    assert browser().get("/", headers={"X-Forwarded-For": "192.0.2.7"}).status_code == 403
    for host in ("0.0.0.0", "::", "", "192.0.2.1"):
        with pytest.raises(UserError, match="wwtp-dash user add"):
            gate.require_sign_in(site, host)
    with pytest.raises(UserError, match=r"tools\.example"):
        gate.require_sign_in(serve(url="https://tools.example")[0], "127.0.0.1")
    site.accounts.add("engineer", PASSWORD)
    gate.require_sign_in(site, "0.0.0.0")
    assert browser().get("/").location == "/sign-in?next=%2F"


def test_a_large_or_compressed_request_is_refused(serve):
    client = serve(max_request_mb=0.001)[1]()
    assert client.post("/", data=b"x" * 1000).status_code == 200
    assert client.post("/", data=b"x" * 1001).text == "This is more than the limit of 0.001 MB."
    assert client.post("/", data=b"x", headers={"Content-Encoding": "gzip"}).status_code == 415


def test_a_session_lasts_until_sign_out_a_new_password_or_removal(serve):
    site, browser = serve("engineer")
    client = browser()
    assert (client.post("/").status_code, client.get("/healthz").status_code) == (401, 200)
    for end in (
        lambda: client.post("/sign-out"),
        lambda: site.accounts.set_password("engineer", PASSWORD),
        lambda: site.accounts.remove("engineer"),
    ):
        sign_in(client, "engineer")
        assert client.post("/", environ_base=AFAR).json["name"] == "engineer"
        end()
        assert client.post("/").status_code == 401


def test_wrong_passwords_are_refused_and_then_throttled(serve):
    client = serve("engineer")[1]()
    assert [sign_in(client, "engineer", "guess").status_code for _ in range(6)] == [401] * 5 + [429]
    assert "<b>x" not in sign_in(client, '"><b>x').text


def test_signing_in_leads_on_only_to_a_page_of_the_app(serve):
    browser = serve("engineer")[1]
    assert sign_in(browser(), "engineer", path="/sign-in?next=/plant%3Fstudy%3Da").location == "/plant?study=a"
    for onward in ("//other.example", "https://other.example", "/\\other.example", "/%0d%0aX:y"):
        assert sign_in(browser(), "engineer", path=f"/sign-in?next={onward}").location == "/"


def test_a_name_in_a_header_counts_only_from_the_trusted_proxy(serve):
    site, browser = serve(proxy_header="X-User", trusted_proxies="10.0.0.0/30", url="https://tools.example")
    proxy, named = {"REMOTE_ADDR": "10.0.0.2"}, {"X-User": "Engineer@firm", "Host": "tools.example"}
    assert browser().post("/", headers=named, environ_base=proxy).json["name"] == "engineer@firm"
    assert site.accounts.names() == ["engineer@firm"]
    for headers, origin in ((named, AFAR), (named, {}), ({}, proxy), ({"X-User": ""}, proxy)):
        assert browser().post("/", headers=headers, environ_base=origin).status_code == 401
    assert browser().get("/", headers=named | {"Host": "other.example"}, environ_base=proxy).status_code == 400


def test_a_link_opens_one_study_under_the_prefix_until_it_is_revoked(serve):
    site, browser = serve("engineer", url="http://localhost/tools/wwtp")
    owner = Store(site.database, Visitor("engineer"), site.settings)
    study, _ = owner.create_study(example("municipal")), owner.create_study(example("municipal"))
    token, client = owner.create_link(study.id).token, browser()
    for path in (f"/tools/wwtp/shared/{token}", f"/shared/{token}"):  # A proxy may or may not strip the prefix.
        assert client.get(path).location == f"/tools/wwtp/tradeoffs?study={study.id}"
    assert client.post("/tools/wwtp").json == {"name": None, "studies": 1}
    owner.revoke_link(study.id, token)
    assert client.post("/tools/wwtp/").status_code == 401
    for path in ("/tools/wwtp/", f"/tools/wwtp/shared/{token}"):
        assert "no longer works" in client.get(path).text


def test_a_lost_database_is_explained_and_lets_nobody_in(serve, tmp_path):
    client = serve("engineer")[1]()
    (tmp_path / "store.sqlite").rename(tmp_path / "moved")
    for path in ("/", "/healthz"):
        assert (client.get(path).status_code, "missing or damaged" in client.get(path).text) == (503, True)


@pytest.mark.parametrize(
    ("name", "value", "blamed"),
    [
        ("MAX_RUNNING", "0", "MAX_RUNNING"),
        ("MAX_RUN_SECONDS", "nan", "MAX_RUN_SECONDS"),
        ("URL", "tools.example/wwtp", "URL"),
        ("BROKER_URL", "localhost", "BROKER_URL"),
        ("DATABASE_URL", "nonsense", "DATABASE_URL"),
        ("PROXY_HEADER", "X-User", "TRUSTED_PROXIES"),
        ("TRUSTED_PROXIES", "proxy", "TRUSTED_PROXIES"),
    ],
)
def test_a_bad_setting_is_refused_by_name(monkeypatch, name, value, blamed):
    monkeypatch.setenv(f"WWTP_DASH_{name}", value)
    with pytest.raises(InputError) as refusal:
        Database.of(Settings.from_environment())
    assert list(refusal.value.problems) == [f"WWTP_DASH_{blamed}"]
