"""The candidate state variables: how they screen, and which each method chose."""

from typing import Any

from dash import html

from sysrisk.analyses.robustness import charts, sentences
from sysrisk.analyses.robustness.analysis import SYSTEM_LOSS, StatesResult
from sysrisk.analyses.robustness.settings import METHODS
from sysrisk.dataset.states import available_states
from sysrisk.present.export import flat
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared

TESTS = ("adf_p_value", "kpss_p_value", "stationary", "vif", "closest", "correlation", "flags")
STATISTICS = ("observations", "mean", "median", "std", "min", "max")
WIDTHS = {"vif": 56, "variable": 150, "closest": 150, "flags": 320}
MOST_ROWS, MOST_COMPONENTS = 12, 3


def layout(view: View) -> list[Any]:
    macro = view.everything.table("macro")
    names = [*available_states(view.everything), *([] if macro is None else macro.columns)]
    shown = controls.select(
        view,
        "variable",
        "Variable",
        {n: n for n in names},
        placeholder="The first",
        searchable=True,
    )
    height = 90 + parts.ROW_HEIGHT * MOST_ROWS if len(names) > MOST_ROWS else None

    def grid(name: str, title: str, *fields: str, height: int | None = height) -> html.Div:
        columns = [parts.column(field, minWidth=WIDTHS.get(field, 84)) for field in fields]
        return parts.grid(f"variables-{name}", title, columns, height)

    return [
        parts.section(
            "variables",
            parts.card(
                html.H2("What each method chose"), html.Div(id="variables-chosen"), kind="choices"
            ),
            parts.note_box("variables"),
            grid("screening", "Screening", "variable", *TESTS),
            parts.chart("variables-correlations"),
            html.Div(shown, className="toolbar inner"),
            parts.row("halves", parts.chart("variables-values"), parts.chart("variables-loss")),
            grid("statistics", "The candidates, lagged", "variable", *STATISTICS),
            grid(
                "losses",
                "Losses in a period, in percent. A log loss can pass 100",
                "group",
                *STATISTICS,
                height=None,
            ),
            toolbar=shared.states_toolbar(view, "variables", "screen", "candidates"),
        )
    ]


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


def draw(view: View, result: StatesResult) -> dict[str, Any]:
    sizes, candidates = result.summary["variables"], result.screening.index
    chosen = [(label, sizes.get(m, ""), _choice(result, m)) for m, label in METHODS.items()]
    asked = view.get("variable") or candidates[0]
    notes = [f"{asked} is not a candidate, so {candidates[0]} is drawn."] * (
        asked not in candidates
    )
    flags = result.screening["flags"] + result.screening["used"].map(
        {True: "", False: " (dropped)"}
    )
    screening = parts.records(flat(result.screening.assign(flags=flags)))
    losses = result.losses.assign(**{name: 100 * result.losses[name] for name in STATISTICS[1:]})
    values = (
        sentences.choices(result),
        parts.notes([*notes, *result.warnings]),
        parts.plain_table(("Method", "Variables", "Which"), chosen),
        screening,
        screening,
        charts.correlations(result),
        charts.distribution(result, candidates[0] if notes else asked),
        charts.distribution(result, SYSTEM_LOSS),
        parts.records(flat(losses)),
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs(
    "variables",
    "chosen.children",
    "screening.rowData",
    "statistics.rowData",
    "correlations.figure",
    "values.figure",
    "loss.figure",
    "losses.rowData",
)
SECTION = Section("variables", shared.states_task, draw, OUTPUTS)
tab = Tab(layout, (SECTION,), name="variables", title="Variables")
