"""The one callback behind every section: address, to job, to drawing.

While the job runs, each answer makes the browser ask again. The question is always the address
as it stands, and Dash drops the answer to an older one, so a late result cannot be shown.
"""

import logging
import time
from typing import Any

from dash import Dash, Input, Output, State, ctx, html, no_update
from dash.exceptions import PreventUpdate

from sysrisk.errors import InputError
from sysrisk.web.jobs import Job, Jobs
from sysrisk.web.library import Library
from sysrisk.web.page import Keyed, Page, Section, Tab
from sysrisk.web.view import View
from sysrisk.words import time_left

WAIT_SECONDS = 0.45
# Long enough to find a refined result in the cache.
GLANCE = 0.1
WORTH_SAYING_SECONDS = 3
# Among a section's keys: the address whose unrefined result is on the screen.
ROUGH = "rough"
FAULT = "sysrisk could not compute this, through a fault of its own. The server's log has details."
log = logging.getLogger(__name__)


def explain(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    log.error("A view failed", exc_info=error)
    return FAULT


def connect(
    app: Dash, library: Library, jobs: Jobs, page: Page, tab: Tab, section: Section
) -> None:
    name = section.name
    state_class, status_text = f"{name}.className", f"{name}-message.children"
    pending, sent_keys = f"{name}-pending.data", f"{name}-keys.data"
    targets = [state_class, status_text, pending, sent_keys, *section.outputs]

    def answer(state: str, message: Any = None, drawn: dict[str, Any] | None = None) -> list[Any]:
        values = {state_class: f"section {state}", status_text: message, **(drawn or {})}
        outputs = [values.pop(target, no_update) for target in targets]
        if values:
            raise KeyError(f"{name} drew {list(values)}, which its outputs do not list")
        return outputs

    @app.callback(
        [Output(part, prop) for part, prop in (target.split(".") for target in targets)],
        Input("view", "data"),
        Input(f"{name}-again", "data"),
        Input(f"{name}-cancel", "n_clicks"),
        Input(f"{name}-retry", "n_clicks"),
        State(f"{name}-keys", "data"),
    )
    def update(address: Any, _again: Any, _cancel: Any, _retry: Any, keys: Any) -> list[Any]:
        if not address or address["page"] != page.path:
            raise PreventUpdate
        view = View(library, address["query"])
        if page.tab(view) is not tab:
            raise PreventUpdate
        keys = keys or {}
        is_rough = keys.get(ROUGH) == view.query
        if f"{name}-cancel.n_clicks" in ctx.triggered_prop_ids:
            if is_rough:
                return answer("ready unrefined", "The intervals are cancelled.")
            return answer("stopped", "Cancelled.")
        try:
            job = jobs.request(section.task(view), WAIT_SECONDS)
            if not job.future.done():
                return answer("working", _progress(job), {pending: time.time()})
            result, rough = job.future.result(), False
            if section.refined:
                job = jobs.request(section.refined(view), WAIT_SECONDS if is_rough else GLANCE)
                if not (rough := not job.future.done()):
                    result = job.future.result()
            drawn = {}
            if not (rough and is_rough):
                drawn = section.draw(view, result)
                drawn[sent_keys] = _resolve_keyed(drawn, keys) | {ROUGH: rough and view.query}
        except Exception as error:
            return answer("failed", explain(error))
        if rough:
            return answer("ready refining", _progress(job), drawn | {pending: time.time()})
        return answer("ready", None, drawn)

    app.clientside_callback(
        f"(pending) => sysrisk.askAgain('{name}', pending)",
        Input(f"{name}-pending", "data"),
        prevent_initial_call=True,
    )


def _resolve_keyed(drawn: dict[str, Any], sent: dict[str, str]) -> dict[str, str]:
    """Replaces each `Keyed` output by its value, or by no update. Returns the keys now shown."""
    keyed = {target: value for target, value in drawn.items() if isinstance(value, Keyed)}
    for target, output in keyed.items():
        drawn[target] = no_update if sent.get(target) == output.key else output.build()
    return {target: output.key for target, output in keyed.items()}


def _progress(job: Job) -> list[Any]:
    label, done, total = job.progress
    if not done:
        return [html.Progress(), f"{label}…"]
    text, left = f"{label}: {done:,} of {total:,}", job.seconds_left or 0.0
    return [
        html.Progress(value=str(done), max=str(total)),
        f"{text}, {time_left(left)}" if left >= WORTH_SAYING_SECONDS else text,
    ]
