"""What-ifs against the baseline. `assets/whatif.js` writes them to the address."""

from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import Dash, Input, Output, State, dcc, html

from sysrisk.analyses.score import charts, sentences
from sysrisk.analyses.score.analysis import ScoreResult, with_what_ifs
from sysrisk.present import decimals, formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Keyed, Section, Tab
from sysrisk.web.sections import on_drawing
from sysrisk.web.view import View

from . import shared

# By verb, number of firms, and what the number after them is.
FORMS = {
    "score 1 Weakness": "Set a firm's weakness",
    "link 2 Weight": "Add or set a link",
    "cut 2": "Cut a link",
    "cap 2 Weight": "Cap a link",
    "cap 0 Weight": "Cap every link",
    "cut 1": "Cut all of a firm's links",
    "remove 1": "Remove a firm",
    "merge 2": "Merge two firms",
    "split 1 Parts": "Split a firm",
}
RULES = {
    "merge": "A merger unites the links and averages the weakness.",
    "split": "A split copies the weakness and shares out each link equally.",
}
KINDS = {
    "any": "The best of each kind",
    "strengthen": "Lower a weakness by a quarter",
    "cut": "Cut one link",
    "isolate": "Cut all of a firm's links",
    "remove": "Remove a firm",
}
BEST_OF_EACH = 3


def _form() -> html.Div:
    def firm(name: str, label: str) -> dmc.Select:
        labelled: Any = {"aria-label": label}
        return dmc.Select(
            id=f"edit-{name}", placeholder=label, searchable=True, size="xs", **labelled
        )

    named: Any = {"aria-label": "Kind of what-if"}
    fields = [
        dmc.Select(
            id="edit-form",
            data=[{"value": value, "label": label} for value, label in FORMS.items()],
            value=next(iter(FORMS)),
            allowDeselect=False,
            maxDropdownHeight=320,
            size="xs",
            **named,
        ),
        firm("first", "Firm or source"),
        firm("second", "Other firm or target"),
        dmc.TextInput(id="edit-value", size="xs", **named | {"aria-label": "Value"}),
        html.Button("Apply", id="edit-apply", className="button primary"),
    ]
    # Mantine puts style elements beside its controls, which would upset the style sheet's count.
    return html.Div([html.Div(field) for field in fields], id="edit-fields", className="edit-form")


def layout(view: View) -> list[Any]:
    own = parts.card(
        html.Div(
            [
                html.H2("Your what-ifs"),
                html.Button("Undo", className="link", **controls.data_attributes(undo="last")),
                html.Button("Clear", className="link", **controls.data_attributes(undo="all")),
            ],
            className="card-head",
        ),
        _form(),
        dcc.Store(id="edit-firms"),
        html.Div(id="whatif-edits", className="edits"),
        kind="column",
    )
    best = parts.card(
        html.H2("What lowers the score most"),
        controls.select(view, "actions", "Kind of action", KINDS, "any", size="xs"),
        html.Div(id="whatif-actions", className="offers"),
        kind="column",
    )
    editable = parts.column("compromise", editable=True, cellClass="editable ag-right-aligned-cell")
    columns = parts.firm_columns(view, editable, "contribution", "increment", "criticality")
    title = "Click a firm's weakness to change it"
    options: dict[str, Any] = {
        "singleClickEdit": True,
        "stopEditingWhenCellsLoseFocus": True,
        "rowBuffer": 2,
    }
    options["getRowId"] = {"function": "params.data.firm"}
    return [
        parts.section(
            "whatif",
            html.Div(id="whatif-figures", className="row thirds"),
            parts.row("what-ifs", own, best, parts.chart("whatif-chart")),
            parts.note_box("whatif"),
            parts.grid("whatif-table", title, columns, 360, **options),
            toolbar=shared.toolbar(view, "whatif"),
        )
    ]


def applied(view: View, baseline: ScoreResult) -> tuple[ScoreResult, dict[int, str]]:
    return with_what_ifs(baseline, view.names("what_if") or ())


def draw(view: View, baseline: ScoreResult) -> dict[str, Any]:
    result, refused = applied(view, baseline)
    firms = view.data.firms
    names = sentences.named(firms["name"], result.firms.index)
    labels = [
        {"value": firm, "label": controls.firm_label(str(firm), name)}
        for firm, name in names.items()
    ]
    sides = ("Baseline", "With the what-ifs")
    chart = charts.before_and_after(
        result.what_if_firms, sides, view.palette, result.simulated, 400
    )
    return {
        **shared.frame("whatif", result, sentences.what_if(result, firms["name"])),
        "whatif-figures.children": shared.tiles(result),
        "whatif-edits.children": _edits(view, result, refused),
        "whatif-actions.children": _actions(
            result.actions, view.choice("actions", KINDS), firms["name"]
        ),
        "whatif-chart.figure": chart,
        "whatif-table.rowData": parts.rows(result.firms, firms),
        "edit-firms.data": Keyed(str(hash(tuple(names.index))), lambda: labels),
    }


def _edits(view: View, result: ScoreResult, refused: dict[int, str]) -> list[Any]:
    texts, names = view.names("what_if") or (), view.data.firms["name"]
    if not texts:
        return [html.P("None yet. Make one above, or click an action.", className="aside")]
    changes, items = iter(result.what_if["change"][1:]), []
    for position, text in enumerate(texts):
        items.append(
            html.Button(
                refused.get(position) or sentences.edit(text, names),
                title="Take this one back",
                className="refused" * (position in refused),
                **controls.data_attributes(
                    undo=str(position),
                    change="skipped" if position in refused else formats.signed(next(changes)),
                ),
            )
        )
    verbs = {text.split()[0] for text in result.settings.what_if or ()}
    return [
        *items,
        *(html.P(rule, className="aside") for verb, rule in RULES.items() if verb in verbs),
    ]


def _actions(actions: pd.DataFrame, kind: str, names: pd.Series) -> list[Any]:
    shown = (
        actions.groupby("kind").head(BEST_OF_EACH)
        if kind == "any"
        else actions[actions["kind"] == kind]
    )
    write = decimals.shared_by(shown["change"], signed=True)
    return [
        html.Button(
            sentences.edit(action, names),
            title=sentences.edit(action, names),
            **controls.data_attributes(edit=action, change=write(change)),
        )
        for action, change in zip(shown["action"], shown["change"], strict=True)
    ] or [html.P("No such action lowers the score.", className="aside")]


def connect(app: Dash) -> None:
    app.clientside_callback(
        "(firms) => [firms || [], firms || []]",
        Output("edit-first", "data"),
        Output("edit-second", "data"),
        *on_drawing("edit-firms", "data"),
    )
    app.clientside_callback(
        "(form) => sysrisk.editFields(form)",
        Output("edit-fields", "className"),
        Output("edit-value", "placeholder"),
        Input("edit-form", "value"),
    )
    app.clientside_callback(
        "(_, __, ...fields) => sysrisk.submitEdit(...fields)",
        *(Output(f"edit-{name}", "error") for name in ("first", "second", "value")),
        Input("edit-apply", "n_clicks"),
        Input("edit-value", "n_submit"),
        *(State(f"edit-{name}", "value") for name in ("form", "first", "second", "value")),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        "(cells) => sysrisk.editCells(cells)",
        Input("whatif-table", "cellValueChanged"),
        prevent_initial_call=True,
    )


OUTPUTS = (
    *shared.frame_outputs("whatif"),
    "whatif-figures.children",
    "whatif-edits.children",
    "whatif-actions.children",
    "whatif-chart.figure",
    "whatif-table.rowData",
    "edit-firms.data",
)
tab = Tab(
    layout, (Section("whatif", shared.as_of_task, draw, OUTPUTS),), connect, "what-if", "What if"
)
