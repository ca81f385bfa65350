"""The gate that every request passes before Dash sees it: where it comes from, how large it is, and who sent it."""

import ipaddress
import socket
from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

import flask
from flask import request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import BadRequest, Forbidden, HTTPException, RequestEntityTooLarge, UnsupportedMediaType

from wwtp_dash.errors import UserError
from wwtp_dash.runs.records import StorageError
from wwtp_dash.settings import Settings, is_loopback, variable
from wwtp_dash.ui.access import sign_in
from wwtp_dash.ui.context import Site, site

SESSION_LIFE = timedelta(days=14)  # from signing in

_HEADERS = {
    # Nothing is loaded from, or sent to, any other host. Dash and Plotly need inline and generated code.
    "Content-Security-Policy": (
        "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; frame-ancestors 'self'; form-action 'self'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


def require_sign_in(shared: Site, host: str) -> None:
    """Refuse to start where other machines could reach an app that has no sign-in."""
    for name in (host, shared.settings.public_host):
        if name is not None and not is_loopback(name) and not shared.has_sign_in():
            raise UserError(
                f"Other machines can reach {name or 'every address'}, so it needs sign-in. Add an account with "
                f"`wwtp-dash user add NAME`, or set {variable('proxy_header')} and {variable('trusted_proxies')}."
            )


def install(server: flask.Flask, shared: Site) -> None:
    """Put the gate, the sign-in pages and /healthz on a server. Call it before anything else adds routes."""
    settings = shared.settings
    shared.attach(server)
    server.config.update(
        SECRET_KEY=shared.accounts.cookie_key(),
        SESSION_COOKIE_NAME="wwtp_dash",
        SESSION_COOKIE_PATH=settings.prefix or "/",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=settings.url.startswith("https:"),
        # A slow poll must not bring back a cookie that signing out has just cleared.
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=SESSION_LIFE,
        MAX_CONTENT_LENGTH=settings.max_request_bytes,
    )
    server.wsgi_app = _under_prefix(server.wsgi_app, settings.prefix)  # type: ignore[method-assign]
    server.before_request(_admit)
    server.after_request(_add_headers)
    server.register_error_handler(HTTPException, _refusal)
    server.register_error_handler(StorageError, lambda error: sign_in.message("Please wait", str(error), 503))
    server.add_url_rule("/healthz", "health", _health)
    sign_in.install(server)


def _under_prefix(application: Any, prefix: str) -> Any:
    """Serve under `prefix`, whether or not the proxy in front has taken it off the path."""

    def mounted(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        path = environ.get("SCRIPT_NAME", "") + environ.get("PATH_INFO", "")
        inside = path.removeprefix(prefix) if f"{path}/".startswith(f"{prefix}/") else path
        return application(environ | {"SCRIPT_NAME": prefix, "PATH_INFO": inside or "/"}, start_response)

    return mounted if prefix else application


def _admit() -> ResponseReturnValue | None:
    shared = site()
    settings = shared.settings
    if not _host_is_ours(shared):
        raise BadRequest(f"This app does not answer under that host name. To allow it, set {variable('url')}.")
    if not _from_this_machine() and not shared.has_sign_in():
        raise Forbidden("This app has no sign-in, so it serves only the machine that it runs on.")
    if request.method not in ("GET", "HEAD"):
        if _is_cross_site(settings):
            raise Forbidden("This request came from another site.")
        if (request.content_length or 0) > settings.max_request_bytes:
            raise RequestEntityTooLarge(f"This is more than the limit of {settings.max_request_mb:g} MB.")
        if request.content_encoding:  # Its size once unpacked could be anything.
            raise UnsupportedMediaType("Compressed requests are not accepted.")
    if request.endpoint == "health" or _is_static():
        return None
    return sign_in.identify()


def _is_static() -> bool:
    """Style sheets, scripts and icons, which hold nobody's data."""
    return (request.endpoint or "").endswith((".static", "/<path:fingerprinted_path>"))


def _host_is_ours(shared: Site) -> bool:
    """A foreign name means that some web page has pointed its own domain at this server in order to read it."""
    with suppress(ValueError):
        host = urlsplit(f"//{request.host}").hostname
        if host and (is_loopback(host) or host == shared.settings.public_host):
            return True
        own_name = socket.gethostname().lower()
        return bool(host and (host == own_name or ipaddress.ip_address(host)) and shared.has_sign_in())
    return False


def _from_this_machine() -> bool:
    relayed = "X-Forwarded-For" in request.headers or "Forwarded" in request.headers
    return is_loopback(request.remote_addr) and not relayed


def _is_cross_site(settings: Settings) -> bool:
    """Browsers say where a post comes from, and a page cannot make them lie. Other clients hold no one's cookies."""
    if request.headers.get("Sec-Fetch-Site", "same-origin") not in ("same-origin", "none"):
        return True
    origin = request.headers.get("Origin")
    ours = (request.host.lower(), urlsplit(settings.url).netloc.lower() or None)
    return origin is not None and origin.partition("://")[2].lower() not in ours


def _add_headers(response: flask.Response) -> flask.Response:
    response.headers.update(_HEADERS)
    if not _is_static():
        response.headers["Cache-Control"] = "no-store"
    return response


def _refusal(error: HTTPException) -> ResponseReturnValue:
    return sign_in.message(error.name, error.description or "", error.code or 500)


def _health() -> ResponseReturnValue:
    site().accounts.names()  # A lost database turns this into 503.
    return "ok\n", {"Content-Type": "text/plain"}
