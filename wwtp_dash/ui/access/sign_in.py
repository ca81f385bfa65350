"""Finding out who a visitor is: by password, by a trusted proxy's word, or by a read-only link."""

import ipaddress
import logging
import re
from contextlib import suppress
from urllib.parse import urlencode

import flask
import flask_login
from flask import request, session
from flask.typing import ResponseReturnValue

from wwtp_dash.errors import InputError, UserError
from wwtp_dash.runs.accounts import Throttled
from wwtp_dash.runs.records import LAPTOP_USER, StorageError, Visitor
from wwtp_dash.ui.context import site

log = logging.getLogger(__name__)

MAX_LINKS = 40  # that one browser remembers; a cookie holds 4 kB

routes = flask.Blueprint("access", __name__, template_folder="templates")


class _User(flask_login.UserMixin):
    """The id holds the session key, so that a new password or a removed account ends every session."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.id = f"{site().accounts.session_key(name)}:{name}"


def _load_user(session_id: str) -> _User | None:
    user = _User(session_id.partition(":")[2])
    return user if user.id == session_id else None


def install(server: flask.Flask) -> None:
    logins = flask_login.LoginManager(server, add_context_processor=False)
    logins.session_protection = None
    logins.user_loader(_load_user)
    server.register_blueprint(routes)


def identify() -> ResponseReturnValue | None:
    """Note who this request's visitor is. For one who is nobody, return the answer that turns them away."""
    if not site().has_sign_in():
        flask.g.visitor = LAPTOP_USER
        return None
    held = session.get("links", [])
    flask.g.visitor = visitor = Visitor(_user_name(), tuple(site().accounts.linked_studies(held)) if held else ())
    if visitor != Visitor() or request.blueprint == routes.name:
        return None
    if request.method != "GET" or request.path.startswith("/_"):
        return message("Sign in", "You are not signed in.", 401)
    if held:
        return _link_withdrawn()
    return flask.redirect(f"{flask.url_for('access.sign_in')}?{urlencode({'next': request.full_path.rstrip('?')})}")


def message(title: str, text: str, status: int) -> ResponseReturnValue:
    """An answer from outside the dashboard: a small page for a browser's address bar, plain text for a script."""
    if "text/html" in request.headers.get("Accept", ""):
        return flask.render_template("door.html", title=title, text=text), status
    return text, status, {"Content-Type": "text/plain; charset=utf-8"}


def _user_name() -> str | None:
    header = site().settings.proxy_header
    if not header:
        return getattr(flask_login.current_user, "name", None)
    with suppress(InputError, UnicodeError):
        if _from_trusted_proxy():
            return site().accounts.admit(request.headers.get(header, "").encode("latin-1").decode())
    return None


def _from_trusted_proxy() -> bool:
    with suppress(ValueError):
        address = ipaddress.ip_address(request.remote_addr or "")
        address = getattr(address, "ipv4_mapped", None) or address
        return any(address in network for network in site().settings.trusted_proxies)
    return False


def _client_address() -> str:
    """Behind a trusted proxy, the address that the proxy saw."""
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()[:100]
    return forwarded if forwarded and _from_trusted_proxy() else request.remote_addr or ""


def _onward() -> ResponseReturnValue:
    """To the page that the visitor first asked for, which can only be a page of this app."""
    wanted = request.args.get("next", "")
    return flask.redirect(request.script_root + (wanted if re.fullmatch(r"/[\w-]*(\?[!-~]*)?", wanted) else "/"))


@routes.route("/sign-in", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    if flask.g.visitor.can_create and (request.method == "GET" or not site().has_sign_in()):
        return _onward()
    if site().settings.proxy_header:
        return message("Sign in", "Open this app through your organisation's sign-in page.", 401)
    name, problem, status = request.form.get("name", ""), None, 200
    if request.method == "POST":
        try:
            user = _User(site().accounts.sign_in(name, request.form.get("password", ""), _client_address()))
        except StorageError:
            raise
        except UserError as error:
            log.warning("sign-in from %s refused: %s", _client_address(), error)
            problem, status = str(error), 429 if isinstance(error, Throttled) else 401
        else:
            session.permanent = True
            flask_login.login_user(user)
            log.info("%s signed in from %s", user.name, _client_address())
            return _onward()
    return flask.render_template("door.html", title="Sign in", form=True, name=name[:200], problem=problem), status


@routes.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    flask_login.logout_user()
    session.clear()
    return flask.redirect(flask.url_for("access.sign_in"))


@routes.get("/shared/<token>")
def open_link(token: str) -> ResponseReturnValue:
    """Remember the link in the visitor's cookie, which keeps it out of the address bar on a projector."""
    held = [*(other for other in session.get("links", []) if other != token), token]
    working = site().accounts.linked_studies(held)
    if token not in working:
        return _link_withdrawn()
    session["links"] = [other for other in held if other in working][-MAX_LINKS:]
    session.permanent = True
    study = working[token]
    page = "biofilm" if study.kind == "biofilm" else "tradeoffs"
    return flask.redirect(f"{request.script_root}/{page}?study={study.id}")


def _link_withdrawn() -> ResponseReturnValue:
    text = "This link has been withdrawn, or was not copied whole. Ask whoever sent it for a new one."
    return flask.render_template("door.html", title="This link no longer works", text=text, offer_sign_in=True), 403
