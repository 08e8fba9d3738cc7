"""The addresses that `assets/data/data.js` talks to. They are internal, and may change."""

import io
from typing import Any

from flask import Blueprint, Response, request, send_file

from sysrisk.core.errors import InputError
from sysrisk.dataset.dataset import contents_of
from sysrisk.present import data_export
from sysrisk.web.answers import answer, refuse_other_sites
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library
from sysrisk.web.view import View

from .actions import Actions
from .uploads import Uploads


def _download(content: bytes, name: str) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)


def routes(library: Library, jobs: Jobs) -> Blueprint:
    blueprint, uploads = Blueprint("importing", __name__), Uploads()

    @blueprint.get("/templates.zip")
    def templates() -> Response:
        return _download(data_export.templates(), "sysrisk-templates.zip")

    if not library.with_store:
        return blueprint

    blueprint.before_request(refuse_other_sites)

    @blueprint.errorhandler(InputError)
    def not_there(error: InputError) -> Response:
        return Response(str(error), 404, mimetype="text/plain")

    @blueprint.get("/export.zip")
    def export() -> Response:
        data = library.get(request.args.get("data"))
        return _download(data_export.as_zip(data), f"{data.name}.zip")

    @blueprint.get("/mapping.json")
    def mapping() -> Response:
        data = library.get(request.args.get("data"))
        return _download(contents_of(data).rules.text().encode(), f"{data.name}-mapping.json")

    @blueprint.post("/announce")
    def announce() -> Response:
        files: Any = request.get_json()
        return answer(lambda: {"batch": uploads.announce([(str(n), int(s)) for n, s in files])})

    @blueprint.post("/upload/<batch>/<int:number>")
    def upload(batch: str, number: int) -> Response:
        return answer(lambda: uploads.receive(batch, number, request.stream))

    @blueprint.post("/act/<action>")
    def act(action: str) -> Response:
        actions = Actions(View(library, request.query_string.decode()), jobs, uploads)
        given: Any = request.get_json()
        return answer(lambda: actions.run(action, given))

    return blueprint
