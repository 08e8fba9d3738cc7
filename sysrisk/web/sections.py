"""The one callback behind every section: address, to job, to drawing.

While the job runs, each answer makes the browser ask again. The question is always the address
as it stands, and Dash drops the answer to an older one, so a late result cannot be shown.
"""

import contextlib
import json
import logging
import time
from typing import Any

import plotly.graph_objects as go
from dash import Dash, Input, Output, State, ctx, html, no_update
from dash.exceptions import PreventUpdate
from plotly.io.json import to_json_plotly

from sysrisk.core.errors import InputError
from sysrisk.core.words import time_left
from sysrisk.present.charts.thinning import thin
from sysrisk.web.cards import Keyed, Section
from sysrisk.web.fair_queue import QueueFull
from sysrisk.web.jobs import Job, Jobs
from sysrisk.web.library import Library
from sysrisk.web.page import Page, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

WAIT_SECONDS = 0.45
WORTH_SAYING_SECONDS = 3
# How long the browser waits before it asks again, when the server did not.
PAUSE_SECONDS = 0.3
# Two special entries in a section's store of keys. Each holds a query: ROUGH if its result is shown
# without intervals so far, and FILLED if its result was sent with the page.
ROUGH, FILLED = "rough", "filled"
FAULT = "sysrisk could not compute this, through a fault of its own. The server's log has details."
log = logging.getLogger(__name__)


def explain(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The server ran out of memory. Try again later, or choose fewer firms or dates."
    log.error("A view failed", exc_info=error)
    return FAULT


def on_drawing(part: str, prop: str) -> list[Input]:
    """The inputs of a callback that follows one of a section's outputs.

    When the output came with the page, Dash would skip a callback that had no other input. It
    also skips one with no output of its own.
    """
    return [Input(part, prop), Input(part, "id")]


def fill(layout: html.Div, jobs: Jobs, page: Page, view: View) -> None:
    """Draws what is already computed into a new page, which spares the browser a second request
    and a second drawing of every chart. The rest is started."""
    for section in page.tab(view).sections:
        # The section's own callback meets the same error, and shows it.
        with contextlib.suppress(Exception):
            task = (section.refined or section.task)(view)
            if not jobs.has(task):
                jobs.request(section.task(view), 0)
            elif (job := jobs.request(task, WAIT_SECONDS)).future.done():
                drawn = _ready(section, view, job, not page.reads_store)
                places = [(layout[part], prop) for part, prop in (t.split(".") for t in drawn)]
                for (component, prop), value in zip(places, drawn.values(), strict=True):
                    setattr(component, prop, value)


def _ready(section: Section, view: View, job: Job, keep: bool) -> dict[str, Any]:
    if kept := job.rendered.get((section.name, view.query)):
        return dict(json.loads(kept))
    drawn, keys = _drawn(section, view, job.result(), {})
    drawn = {target: value for target, value in drawn.items() if value is not no_update}
    drawn[f"{section.name}.className"] = "section ready"
    drawn[f"{section.name}-keys.data"] = keys | {FILLED: view.query}
    if not keep:
        return drawn
    job.keep_rendered((section.name, view.query), kept := to_json_plotly(drawn))
    return dict(json.loads(kept))


def connect(
    app: Dash, library: Library, jobs: Jobs, page: Page, tab: Tab, section: Section
) -> None:
    name = section.name
    state_class, status_text = f"{name}.className", f"{name}-message.children"
    pending, sent_keys = f"{name}-pending.data", f"{name}-keys.data"
    targets = [state_class, status_text, pending, sent_keys, *section.outputs]

    def answer(state: str, message: Any = None, drawn: dict[str, Any] | None = None) -> list[Any]:
        values = {state_class: f"section {state}", status_text: message, **(drawn or {})}
        return [values.get(target, no_update) for target in targets]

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
        view, keys = View(library, address["query"]), keys or {}
        if page.tab(view) is not tab or (not ctx.triggered_id and keys.get(FILLED) == view.query):
            raise PreventUpdate
        is_rough = keys.get(ROUGH) == view.query
        if f"{name}-cancel.n_clicks" in ctx.triggered_prop_ids:
            if is_rough:
                return answer("ready unrefined", "The intervals are cancelled.")
            return answer("stopped", "Cancelled.")
        began = time.monotonic()

        def again() -> dict[str, Any]:
            pause = max(0.0, began + PAUSE_SECONDS - time.monotonic())
            return {pending: {"at": time.time(), "pause": pause}}

        try:
            done, result = _outcome(jobs, section.task(view))
            if not done:
                return answer("working", result, again())
            rough, progress = False, [html.Progress(), "Working…"]
            if section.refined:
                # New intervals start once the rest is on screen, since they would take the cores.
                rough, refined = True, section.refined(view)
                if is_rough or jobs.has(refined):
                    done, progress = _outcome(jobs, refined)
                    rough, result = not done, progress if done else result
            drawn: dict[str, Any] = {}
            if not (rough and is_rough):
                drawn, shown = _drawn(section, view, result, keys)
                drawn[sent_keys] = shown | {ROUGH: rough and view.query}
        except Exception as error:
            return answer("failed", explain(error))
        if rough:
            return answer("ready refining", progress, drawn | again())
        return answer("ready", None, drawn)

    app.clientside_callback(
        f"(pending) => sysrisk.askAfterPause('{name}', pending)",
        Input(f"{name}-pending", "data"),
        prevent_initial_call=True,
    )


def _outcome(jobs: Jobs, task: Task) -> tuple[bool, Any]:
    """Whether it is done; and its result, or else what to show meanwhile."""
    try:
        job = jobs.request(task, WAIT_SECONDS)
    except QueueFull as full:
        return False, [html.Progress(), f"{full} This starts when there is room."]
    return (True, job.result()) if job.future.done() else (False, _progress(job))


def _drawn(
    section: Section, view: View, result: Any, sent: dict[str, str]
) -> tuple[dict[str, Any], dict[str, str]]:
    """The outputs, without a `Keyed` one that is already shown; and the keys now shown."""
    drawn = section.draw(view, result)
    keyed = {target: value for target, value in drawn.items() if isinstance(value, Keyed)}
    for target, output in keyed.items():
        drawn[target] = no_update if sent.get(target) == output.key else output.build()
    for value in drawn.values():
        if isinstance(value, go.Figure):
            thin(value)
    return drawn, {target: output.key for target, output in keyed.items()}


def _progress(job: Job) -> list[Any]:
    label, done, total = job.progress
    if not done:
        return [html.Progress(), f"{label}…"]
    text, left = f"{label}: {done:,} of {total:,}", job.seconds_left or 0.0
    return [
        html.Progress(value=str(done), max=str(total)),
        f"{text}, {time_left(left)}" if left >= WORTH_SAYING_SECONDS else text,
    ]
