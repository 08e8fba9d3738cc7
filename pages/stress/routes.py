"""Saving and deleting scenarios. These addresses are internal, and may change."""

from typing import Any

from flask import Blueprint, Response, request

from sysrisk.analyses.stress import saved, scenario
from sysrisk.core.errors import InputError
from sysrisk.web.answers import answer, refuse_other_sites
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library
from sysrisk.web.view import View

from . import shared


def routes(library: Library, jobs: Jobs) -> Blueprint:
    blueprint = Blueprint("scenarios", __name__)
    if not library.with_store:
        return blueprint
    blueprint.before_request(refuse_other_sites)

    def keep(given: Any) -> None:
        view = View(library, str(given["query"]))
        result = shared.stressed(view, jobs.result)
        if not (shocks := scenario.as_shocks(result.scenario)):
            raise InputError("There is no shock to save. Move a slider first.")
        saved.save(str(given["name"]), shocks)

    @blueprint.post("/save")
    def save() -> Response:
        return answer(lambda: keep(request.get_json()))

    @blueprint.post("/delete")
    def delete() -> Response:
        return answer(lambda: saved.delete(str(request.get_json()["name"])))

    return blueprint
