"""The candidate state variables: how they screen, and which each method chose."""

from functools import cached_property
from typing import Any

import pandas as pd
from dash import html

from sysrisk.analyses.robustness import charts, sentences
from sysrisk.analyses.robustness.analysis import SYSTEM_LOSS, StatesResult
from sysrisk.analyses.robustness.figures import FIGURES
from sysrisk.analyses.robustness.settings import METHODS
from sysrisk.core.notes import Kind, Note
from sysrisk.dataset.states import available_states
from sysrisk.web import cards, controls, grids, parts
from sysrisk.web.grids import Column, Listing, listing
from sysrisk.web.page import Tab
from sysrisk.web.view import View

from . import shared

TESTS = ("adf_p_value", "kpss_p_value", "stationary", "vif", "closest", "correlation", "flags")
STATISTICS = ("observations", "mean", "median", "std", "min", "max")
WIDTHS = {"vif": 56, "variable": 150, "closest": 150, "flags": 320}
MOST_ROWS, MOST_COMPONENTS = 12, 3


def _offered(view: View) -> list[str]:
    macro = view.everything.table("macro")
    return [*available_states(view.everything), *([] if macro is None else macro.columns)]


def _menu(view: View) -> html.Div:
    options = {name: name for name in _offered(view)}
    return controls.select(
        view, "variable", "Variable", options, placeholder="The first", searchable=True
    )


def _height(view: View) -> int | None:
    return 90 + grids.ROW_HEIGHT * MOST_ROWS if len(_offered(view)) > MOST_ROWS else None


def _listed(table: pd.DataFrame, *names: str) -> Listing:
    return listing(table, FIGURES, *(Column(name, minWidth=WIDTHS.get(name, 84)) for name in names))


def _choice(result: StatesResult, method: str) -> Any:
    if method not in result.summary.index:
        return html.Small(f"Skipped: {shared.why_skipped(result, method)}.")
    rows = result.selected[result.selected["method"] == method]
    if rows.empty:
        return html.Small("No state variable")
    if rows["draw"].nunique() > 1:
        sets = [html.Div(", ".join(draw["variable"])) for _, draw in rows.groupby("draw")]
        return html.Details([html.Summary(f"The mean of {len(sets)} random sets"), *sets])
    items = [
        html.Span([name, html.Small(f" ({detail})") if detail else None], className="choice")
        for name, detail in zip(rows["variable"], rows["detail"], strict=True)
    ]
    if method == "pca" and len(rest := items[MOST_COMPONENTS:]):
        return [*items[:MOST_COMPONENTS], html.Details([html.Summary(f"{len(rest)} more"), *rest])]
    return items


class Variables(shared.StatesScreen):
    @cached_property
    def drawn(self) -> str:
        asked, candidates = self.view.get("variable"), self.result.screening.index
        return str(asked if asked in candidates else candidates[0])

    def notes(self) -> list[Note]:
        asked = self.view.get("variable") or self.drawn
        swapped = Note(Kind.NO_EFFECT, f"{asked} is not a candidate, so {self.drawn} is drawn.")
        return [*[swapped] * (asked != self.drawn), *self.result.warnings]

    def chosen(self) -> html.Table:
        sizes = self.result.summary["variables"]
        rows = [(label, sizes.get(m, ""), _choice(self.result, m)) for m, label in METHODS.items()]
        return parts.plain_table(("Method", "Variables", "Which"), rows)

    def screening(self) -> Listing:
        table = self.result.screening
        flags = table["flags"] + table["used"].map({True: "", False: " (dropped)"})
        return _listed(table.assign(flags=flags), "variable", *TESTS)

    def losses(self) -> Listing:
        table = self.result.losses
        in_percent = table.assign(**{name: 100 * table[name] for name in STATISTICS[1:]})
        return _listed(in_percent, "group", *STATISTICS)


tab = Tab(
    cards.section(
        "variables",
        shared.states_task,
        Variables,
        cards.card(
            html.H2("What each method chose"),
            cards.box("variables-chosen", Variables.chosen),
            kind="choices",
        ),
        cards.notes("variables", Variables.notes),
        cards.grid("variables-screening", "Screening", Variables.screening, _height),
        cards.chart("variables-correlations", lambda s: charts.correlations(s.result)),
        cards.div("toolbar inner", _menu),
        cards.row(
            "halves",
            cards.chart("variables-values", lambda s: charts.distribution(s.result, s.drawn)),
            cards.chart("variables-loss", lambda s: charts.distribution(s.result, SYSTEM_LOSS)),
        ),
        cards.grid(
            "variables-statistics",
            "The candidates, lagged",
            lambda s: _listed(s.result.screening, "variable", *STATISTICS),
            _height,
        ),
        cards.grid(
            "variables-losses",
            "Losses in a period, in percent. A log loss can pass 100",
            Variables.losses,
        ),
        finding=lambda s: sentences.choices(s.result),
        toolbar=shared.states_toolbar("variables", "screen", "candidates"),
    ),
    "variables",
    "Variables",
)
