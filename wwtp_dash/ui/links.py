"""Addresses of pages. The study and the run live in the URL, so reload, Back and a pasted link all work."""

from urllib.parse import parse_qsl, urlencode

import dash

from wwtp_dash.ui import ids


def href(path: str, **query: object) -> str:
    """The address of the page at `path`, under the app's URL prefix. Parameters that are None or blank are left out."""
    given = {key: value for key, value in query.items() if value not in (None, "")}
    return dash.get_relative_path(path) + (f"?{urlencode(given)}" if given else "")


def parameters(search: str | None) -> dict[str, str]:
    """The parameters in a URL's `search` part, such as "?study=a&run=b"."""
    return dict(parse_qsl((search or "").removeprefix("?")))


def go(path: str, **query: object) -> None:
    """From inside any callback, move to another page without reloading the app."""
    dash.set_props(ids.URL, {"href": href(path, **query)})
