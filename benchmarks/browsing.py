"""A user without a browser, who sends the requests that a page would."""

import hashlib
import json
import re
import time
from collections.abc import Callable, Iterator
from typing import Any

import requests

# What a reader would see of a result.
SHOWN = re.compile(r".*(\.figure|\.rowData|\.elements|-finding\.children)")
Shown = dict[str, str]


class Failed(Exception):
    """The page showed a message in place of a result."""


def _components(tree: Any) -> Iterator[dict[str, Any]]:
    if isinstance(tree, list):
        for branch in tree:
            yield from _components(branch)
    elif isinstance(tree, dict) and "props" in tree:
        yield tree["props"]
        yield from _components(tree["props"].get("children"))


def _digests(values: dict[str, Any]) -> Shown:
    return {
        target: hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
        for target, value in values.items()
        if SHOWN.fullmatch(target)
    }


class User:
    def __init__(self, site: str, name: str, password: str) -> None:
        self._site, self._session = site, requests.Session()
        self._session.trust_env = False
        self._session.headers["Origin"] = site.rstrip("/")
        token = re.search(r'name="token" value="([^"]+)"', self._ask("GET", "sign-in").text)[1]
        self._ask("POST", "sign-in", data={"token": token, "name": name, "password": password})
        self._callbacks = {
            each["output"].strip(".").split("...")[0]: each
            for each in self._ask("GET", "_dash-dependencies").json()
        }
        self.progress = ""

    def _ask(self, method: str, path: str, **options: Any) -> requests.Response:
        response = self._session.request(method, self._site + path, timeout=120, **options)
        response.raise_for_status()
        return response

    def _call(self, first_output: str, values: dict[str, Any], changed: str) -> dict[str, Any]:
        callback = self._callbacks[first_output]
        outputs = [
            dict(zip(("id", "property"), target.split("."), strict=True))
            for target in callback["output"].strip(".").split("...")
        ]
        body = {
            "output": callback["output"],
            "outputs": outputs if len(outputs) > 1 else outputs[0],
            "changedPropIds": [changed],
        }
        for kind in ("inputs", "state"):
            body[kind] = [
                each | {"value": values.get(f"{each['id']}.{each['property']}")}
                for each in callback[kind]
            ]
        answer = self._ask("POST", "_dash-update-component", json=body).json()["response"]
        return {f"{part}.{prop}": v for part, props in answer.items() for prop, v in props.items()}

    def view(self, address: str, leaves: Callable[[], bool] = lambda: False) -> Shown:
        """Opens a page and waits for all its sections. It gives a digest of each thing shown."""
        page, mark, query = address.partition("?")
        values = {
            "route.data": {"page": page, "load": 0},
            "view.data": {"page": page, "query": mark + query},
        }
        layout = self._call("page.children", values, "route.data")["page.children"]
        for props in _components(layout):
            if isinstance(props.get("id"), str):
                values |= {f"{props['id']}.{prop}": value for prop, value in props.items()}
        states = [target for target in values if target.endswith(".className")]
        states = [target for target in states if target in self._callbacks]
        states = [target for target in states if values[target].startswith("section ")]
        if not states:
            raise Failed(json.dumps(layout)[:300])
        while not leaves() and (waiting := [s for s in states if values[s] != "section ready"]):
            for state in waiting:
                name = state.removesuffix(".className")
                values |= self._call(state, values, f"{name}-again.data")
                message = values.get(f"{name}-message.children")
                if values[state] == "section failed":
                    raise Failed(message)
                if values[state] != "section ready":
                    self.progress = message[-1]
                    time.sleep(values[f"{name}-pending.data"]["pause"])
        return _digests(values)
