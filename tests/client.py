"""Calling the app's callback route directly, as a browser's script does."""

import json
from functools import cached_property

import requests

from wwtp_dash.ui.studies import ids as studies


class Client:
    """One visitor, with cookies of their own."""

    def __init__(self, server):
        self.url, self.prefix, self.http = server.url, server.settings.prefix, requests.Session()
        self.http.trust_env = False  # Loopback is never reached through a proxy.

    def get(self, path):
        return self.http.get(self.url + path, timeout=120)

    def sign_in(self, name, password):
        self.http.post(f"{self.url}/sign-in", {"name": name, "password": password}, timeout=120).raise_for_status()
        return self

    def call(self, body):
        return self.http.post(f"{self.url}/_dash-update-component", json=body, timeout=120)

    def page(self, path):
        """The JSON of a page's layout."""
        pathname, mark, query = path.partition("?")
        outputs = [{"id": "_pages_content", "property": "children"}, {"id": "_pages_store", "property": "data"}]
        values = {"pathname": self.prefix + pathname, "search": mark + query}
        inputs = [{"id": "_pages_location", "property": name, "value": value} for name, value in values.items()]
        response = self.call(
            {"output": ".._pages_content.children..._pages_store.data..", "outputs": outputs, "inputs": inputs}
        )
        response.raise_for_status()
        return response.text

    def start_example(self, name):
        """Press an example on the Studies page, which saves it and runs its overview. Gives what the page is told."""
        button = studies.example(name)
        (callback,) = (c for c in self._callbacks if _text(studies.example(["ALL"])) in [i["id"] for i in c["inputs"]])
        inputs = [[{"id": button, "property": "n_clicks", "value": 1}]]
        body = {"output": callback["output"], "inputs": inputs, "changedPropIds": [f"{_text(button)}.n_clicks"]}
        return self.call(body).json()["sideUpdate"]

    def poll(self, run_id):
        """Ask how a run stands, as its panel does. Gives the seconds until it would ask again; None once it ends."""
        (callback,) = (c for c in self._callbacks if c["inputs"] and '"job":"watched"' in c["inputs"][0]["id"])

        def concrete(dependency, value=None):
            return dependency | {"id": json.loads(dependency["id"]) | {"panel": "p"}, "value": value}

        names = (name.split(".") for name in callback["output"].strip(".").split("..."))
        body = {
            "output": callback["output"],
            "outputs": [concrete({"id": name, "property": prop}) for name, prop in names],
            "inputs": [concrete(each, value) for each, value in zip(callback["inputs"], (run_id, 1), strict=True)],
            "state": [concrete(each) for each in callback["state"]],
        }
        clock = self.call(body).json()["response"][_text({"job": "clock", "panel": "p"})]
        return clock["interval"] / 1000 if clock["max_intervals"] else None

    @cached_property
    def _callbacks(self):
        return self.get("/_dash-dependencies").json()


def _text(component_id):
    return json.dumps(component_id, sort_keys=True, separators=(",", ":"))
