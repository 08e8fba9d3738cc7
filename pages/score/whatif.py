"""What-ifs against the baseline. `assets/score/whatif.js` writes them to the address."""

from functools import partial
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
import plotly.graph_objects as go
from dash import Dash, Input, Output, State, html

from sysrisk.analyses.score import charts, sentences
from sysrisk.analyses.score.analysis import ScoreResult, with_what_ifs
from sysrisk.analyses.score.figures import FIGURES
from sysrisk.present import decimals, formats, wording
from sysrisk.web import cards, controls
from sysrisk.web.cards import Card, Keyed
from sysrisk.web.grids import Column, Listing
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
KIND = controls.Menu(
    "actions",
    "Kind of action",
    {
        "any": "The best of each kind",
        "strengthen": "Lower a weakness by a quarter",
        "cut": "Cut one link",
        "isolate": "Cut all of a firm's links",
        "remove": "Remove a firm",
    },
)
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


def applied(view: View, baseline: ScoreResult) -> tuple[ScoreResult, dict[int, str]]:
    return with_what_ifs(baseline, view.names("what_if") or ())


class WhatIf(shared.ScoreScreen):
    """Its result is the baseline with the address's what-ifs."""

    def __init__(self, view: View, baseline: ScoreResult) -> None:
        result, self.refused = applied(view, baseline)
        super().__init__(view, result)

    def choices(self) -> Keyed:
        names = wording.names_or_codes(self.result, self.result.firms.index)
        labels = [{"value": f, "label": controls.firm_label(str(f), n)} for f, n in names.items()]
        return Keyed(str(hash(tuple(names.index))), lambda: labels)

    def chart(self) -> go.Figure:
        result, sides = self.result, ("Baseline", "With the what-ifs")
        return charts.before_and_after(result, result.what_if_firms, sides, 400)

    def table(self) -> Listing:
        weakness = Column("compromise", editable=True, cellClass="editable ag-right-aligned-cell")
        parts_of_score = "contribution", "increment", "criticality"
        return self.by_firm(self.result.firms, FIGURES, weakness, *parts_of_score)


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


def _undo(label: str, which: str) -> html.Button:
    return html.Button(label, className="link", **controls.data_attributes(undo=which))


OWN: Card[WhatIf] = cards.card(
    cards.div("card-head", html.H2("Your what-ifs"), _undo("Undo", "last"), _undo("Clear", "all")),
    _form(),
    cards.store("edit-firms", WhatIf.choices),
    cards.box("whatif-edits", lambda s: _edits(s.view, s.result, s.refused), "edits"),
    kind="column",
)
BEST: Card[WhatIf] = cards.card(
    html.H2("What lowers the score most"),
    partial(KIND, size="xs"),
    cards.box(
        "whatif-actions",
        lambda s: _actions(s.result.actions, KIND.chosen(s.view), s.names),
        "offers",
    ),
    kind="column",
)
tab = shared.tab(
    cards.section(
        "whatif",
        shared.as_of_task,
        WhatIf,
        cards.box("whatif-figures", lambda s: s.tiles(), "row thirds"),
        cards.row("what-ifs", OWN, BEST, cards.chart("whatif-chart", WhatIf.chart)),
        cards.notes("whatif"),
        cards.grid(
            "whatif-table",
            "Click a firm's weakness to change it",
            WhatIf.table,
            360,
            singleClickEdit=True,
            stopEditingWhenCellsLoseFocus=True,
            rowBuffer=2,
            getRowId={"function": "params.data.firm"},
        ),
        finding=lambda s: sentences.what_if(s.result),
        toolbar=shared.toolbar("whatif"),
    ),
    "what-if",
    "What if",
    lambda view, compute: applied(view, compute(shared.history_task(view)))[0],
    connect=connect,
)
