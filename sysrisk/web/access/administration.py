"""The page on which an administrator manages accounts and limits, and reads the audit log."""

from typing import Any

from flask import Blueprint, abort, flash, get_flashed_messages, redirect, request, url_for
from flask.typing import ResponseReturnValue

from sysrisk.access import accounts, audit, caller, readers
from sysrisk.access.hosting import Hosting
from sysrisk.access.roles import ROLES, role_named
from sysrisk.core.errors import InputError
from sysrisk.dataset import store
from sysrisk.web.access.plain_pages import render_page

EVENTS_SHOWN = 50
COMMON = ("format_version", "time", "who", "event", "from")


def routes(hosting: Hosting) -> Blueprint:
    blueprint = Blueprint("administration", __name__)

    @blueprint.route("/administration", methods=["GET", "POST"])
    def page() -> ResponseReturnValue:
        problem = ""
        if request.method == "POST":
            try:
                flash(_change(request.form["do"], request.form["name"], hosting))
                return redirect(url_for(".page"), 303)
            except InputError as error:
                problem = str(error)
        return render_page(
            "administration",
            hosting,
            title="Administration",
            problem=problem,
            done=" ".join(map(str, get_flashed_messages())),
            typed=request.form if request.form.get("do") == "add" else {},
            roles=ROLES,
            accounts=accounts.everyone().values(),
            limits={name: readers.names(store.folder() / name) for name in store.names()},
            events=list(map(_event, audit.latest(EVENTS_SHOWN))),
        ), (400 if problem else 200)

    return blueprint


def _change(action: str, name: str, hosting: Hosting) -> str:
    form = request.form
    if action in ("limit", "lift"):
        folder = store.folder_of(name)
        readers.limit(folder, form.getlist("reader") if action == "limit" else None)
        return f"{name} is open to {readers.described(folder)}."
    if action == "add":
        accounts.check_new(name)
        password = form["password"] or (None if hosting.oidc_issuer else "")
        return f"Added {accounts.add(name, role_named(form['role']), password).name}."
    # This keeps one administrator, and stops a change of one's own password without the old one.
    if accounts.normalised(name) == caller.of_request().name:
        raise InputError("Only another administrator can change your account.")
    if action == "role":
        accounts.set_role(name, role_named(form["role"]))
        return f"{name} now has the role of {form['role']}."
    if action == "password":
        accounts.set_password(name, form["password"])
        return f"{name} has the new password, and is signed out everywhere."
    if action == "remove":
        accounts.remove(name)
        return f"Removed {name}."
    abort(400)


def _event(entry: dict[str, Any]) -> list[str]:
    details = "; ".join(f"{name}: {text}" for name, text in entry.items() if name not in COMMON)
    when = entry["time"][:19].replace("T", " ")
    return [when, entry.get("who", ""), entry["event"].capitalize(), details, entry.get("from", "")]
