"""Saving and deleting meetings. These addresses are internal, and may change."""

from typing import Any

from flask import Blueprint, Response, request

from sysrisk.core.errors import InputError
from sysrisk.web.answers import answer, refuse_other_sites
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library
from sysrisk.web.meetings import saved
from sysrisk.web.meetings.meeting import Meeting, pins
from sysrisk.web.view import View

from . import agenda


def routes(library: Library, _jobs: Jobs) -> Blueprint:
    blueprint = Blueprint("meetings", __name__)
    if not library.with_store:
        return blueprint
    blueprint.before_request(refuse_other_sites)

    def keep(given: dict[str, Any]) -> dict[str, Any]:
        view = View(library, str(given.get("query", "")))
        meeting = Meeting(view.data_name, pins(given.get("views"), "This meeting"))
        saved.save(library, view.get("data") or "", given["name"], meeting, given.get("replaces"))
        return agenda.shelf(library)

    def forget(given: dict[str, Any]) -> dict[str, Any]:
        saved.delete(library, str(given.get("key", "")), given["name"])
        return agenda.shelf(library)

    @blueprint.post("/save")
    def save() -> Response:
        return answer(lambda: keep(_given()))

    @blueprint.post("/delete")
    def delete() -> Response:
        return answer(lambda: forget(_given()))

    return blueprint


def _given() -> dict[str, Any]:
    given = request.get_json(silent=True)
    if not isinstance(given, dict) or not isinstance(given.get("name"), str):
        raise InputError("The request names no meeting.")
    return given
