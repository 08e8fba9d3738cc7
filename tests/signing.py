"""A store with accounts, and clients that sign in to it without a browser."""

import json
import re

from argon2 import PasswordHasher

import sysrisk
from sysrisk.access import accounts, audit, passwords, readers
from sysrisk.access.hosting import Hosting
from sysrisk.access.roles import Role
from sysrisk.dataset import store
from sysrisk.web.factory import create_app
from sysrisk.web.library import Library

PASSWORD = "four unrelated plain words"
ACCOUNTS = {
    "viewer": Role.VIEWER,
    "analyst-a": Role.ANALYST,
    "analyst-b": Role.ANALYST,
    "admin": Role.ADMINISTRATOR,
}
OWN_PAGE = {"X-Sysrisk": "1"}
PRICES = b"date,AAA,BBB\n" + b"".join(
    b"2020-01-%02d,%d,%d\n" % (day, 100 + day, 200 - day) for day in range(6, 11)
)


def hash_cheaply(patch):
    patch.setattr(passwords, "hasher", PasswordHasher(1, 8, 1))


def add_accounts():
    for name, role in ACCOUNTS.items():
        accounts.add(name, role, PASSWORD)


def keep_limited(data, name="Sealed"):
    sysrisk.save(data, name)
    readers.limit(store.folder() / name, ["analyst-a"])


def app_of(served, **settings):
    return create_app(Library(served, with_store=True), hosting=Hosting(**settings))


def events():
    return [json.loads(line) for line in audit.path().read_text().splitlines()]


class Client:
    def __init__(self, app, name=None):
        self.app, self.http = app, app.server.test_client()
        self.get = self.http.get
        if name:
            assert self.sign_in(name).status_code == 303

    def token(self, page="/sign-in"):
        return re.search(r'name="token" value="(.+?)"', self.get(page).text)[1]

    def submit(self, page, **fields):
        return self.http.post(page, data={"token": self.token(page), **fields})

    def sign_in(self, name, password=PASSWORD, page="/sign-in"):
        return self.submit(page, name=name, password=password)

    @property
    def is_signed_in(self):
        return self.get("/account").status_code == 200

    def post(self, path, given):
        return self.http.post(path, json=given, headers=OWN_PAGE)

    def act(self, action, query="", **given):
        return self.post(f"/_data/act/{action}?{query}", given).json

    def send(self, content=PRICES):
        batch = self.post("/_data/announce", [["prices.csv", len(content)]]).json["batch"]
        self.http.post(f"/_data/upload/{batch}/0", data=content, headers=OWN_PAGE)
        return batch

    def drop(self):
        return self.act("files", batch=self.send(), update=False)["change"]["draft"]

    def call(self, output, page="", query="", table=""):
        """The callback that fills `output`, asked as the browser would from this address."""
        address = {"page": page, "query": query, "load": 0}
        known = dict.fromkeys(("view", "route", "chosen"), address)

        def given(wanted):
            if wanted["id"] == '{"download":["ALL"]}':
                return [{"id": {"download": table}, "property": "n_clicks", "value": 1}]
            return [] if wanted["id"][0] == "{" else wanted | {"value": known.get(wanted["id"])}

        key = next(key for key in self.app.callback_map if f".{output}." in f".{key}.")
        entry = self.app.callback_map[key]
        outputs = entry["output"]
        body = {
            "output": key,
            "outputs": [o.to_dict() for o in outputs]
            if isinstance(outputs, list)
            else outputs.to_dict(),
            "inputs": list(map(given, entry["inputs"])),
            "state": list(map(given, entry["state"])),
            "changedPropIds": [json.dumps({"download": table}, separators=(",", ":")) + ".n_clicks"]
            if "download.data" in key
            else ["view.data"],
        }
        return self.http.post("/_dash-update-component", json=body)

    def section(self, name, page, query):
        """What it shows in the end."""
        while "section working" in (text := self.call(f"{name}.className", page, query).text):
            pass
        return text
