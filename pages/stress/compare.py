"""Several scenarios side by side."""

import json
from typing import Any

import pandas as pd
from dash import html

from sysrisk.analyses.stress import charts, sentences
from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.analyses.stress.model import StressModel
from sysrisk.core.errors import InputError
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Keyed, Section, Tab
from sysrisk.web.view import View

from . import shared

MOST = 6
CURRENT = "On the sliders"


def layout(view: View) -> list[Any]:
    return [
        parts.section(
            "beside",
            parts.card(html.Div(id="beside-figures", className="scrolls"), kind="side-by-side"),
            parts.row("halves", parts.chart("beside-distance"), parts.chart("beside-loss")),
            parts.note_box("beside"),
            parts.grid("beside-table", "Each firm's distance to default at its worst", []),
            html.Div(id="beside-saved", className="optional"),
            toolbar=shared.toolbar(
                view, "beside", html.Div(id="beside-menu", className="field many"), "volatility"
            ),
        )
    ]


def results(view: View, model: StressModel) -> tuple[dict[str, StressResult], list[str]]:
    """By title, and why any that was asked for is missing."""
    titles, found, problems = shared.scenarios(view, model), {}, []
    replay = next(name for name in titles if name[0].isdigit())
    usual = ["adverse", "severe", replay, *shared.saved_names(view)]
    is_own = any(map(view.get, ("shocks", "reverse")))
    names = view.names("scenarios") or [*[shared.OWN] * is_own, *usual][:MOST]
    for name in names:
        title = CURRENT if name == shared.OWN else titles.get(name, name)
        try:
            own = name == shared.OWN
            found[title] = shared.outcome(view, model) if own else shared.named(view, model, name)
        except InputError as error:
            problems.append(f"“{title}” is left out. {error}")
    if not found:
        raise InputError(" ".join(problems))
    return found, problems


def distances(found: dict[str, StressResult]) -> pd.DataFrame:
    table = pd.DataFrame({title: r.summary["worst_distance"] for title, r in found.items()})
    before = next(iter(found.values())).summary["baseline_distance"]
    return pd.concat([before, table], axis=1).loc[table.min(axis=1).sort_values().index]


def _figures(found: dict[str, StressResult], names: pd.Series) -> html.Table:
    def column(result: StressResult, system: pd.DataFrame, firms: pd.Series) -> list[str]:
        shocked = result.scenario[result.scenario["shocked"]]
        return [
            sentences.moves(shocked, 2),
            formats.tenths(result.likelihood["mahalanobis_distance"][0]),
            formats.number(system["distance_to_default"].min()),
            formats.money(system["expected_loss"].max()),
            formats.whole(system["srisk"].max()),
            formats.figures(system["score"].max()),
            f"{names[str(firms.idxmin())]}, {formats.number(firms.min())}",
        ]

    first = next(iter(found.values()))
    before = ["", "", *column(first, first.system[:1], first.summary["baseline_distance"])[2:]]
    after = (column(r, r.system[1:], r.summary["worst_distance"]) for r in found.values())
    labels = ["Shocks", "Size, in standard deviations", "The system's distance", "Expected loss"]
    labels += ["Total SRISK", "Risk score", "Nearest default"]
    rows = zip(labels, before, *after, strict=True)
    return parts.plain_table(["At its worst", "Before", *found], rows)


def _saved(view: View) -> html.Div | None:
    rows = [
        html.Li(
            [name, html.Button("Delete", className="link", **controls.data_attributes(forget=name))]
        )
        for name in shared.saved_names(view)
    ]
    return parts.card(html.H2("Saved scenarios"), html.Ul(rows), kind="saved") if rows else None


def draw(view: View, model: StressModel) -> dict[str, Any]:
    found, problems = results(view, model)
    firms, table = view.data.firms, distances(found)
    options = {shared.OWN: CURRENT, **shared.scenarios(view, model)}
    rows, columns = parts.rows(table[["baseline_distance"]], firms), []
    for number, title in enumerate(found):
        field = f"scenario_{number}"
        shown = {"function": f"params.data.{field}_text"}
        columns.append(
            parts.column("worst_distance", title) | {"field": field, "valueFormatter": shown}
        )
        for row, value in zip(rows, table[title], strict=True):
            row |= {field: value, f"{field}_text": formats.number(value)}

    def menu() -> html.Div:
        usual = "The presets, the worst month and your own"
        return controls.choose_many(
            view, "scenarios", "Scenarios", options, placeholder=usual, maxValues=MOST
        )

    warnings = dict.fromkeys(warning for result in found.values() for warning in result.warnings)
    values = (
        sentences.comparison(found),
        parts.notes([*problems, *warnings]),
        Keyed(json.dumps(options), menu),
        _figures(found, firms["name"]),
        charts.compared(found, "distance_to_default"),
        charts.compared(found, "expected_loss"),
        parts.firm_columns(view, "baseline_distance", *columns),
        rows,
        _saved(view),
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs(
    "beside",
    "menu.children",
    "figures.children",
    "distance.figure",
    "loss.figure",
    "table.columnDefs",
    "table.rowData",
    "saved.children",
)
tab = Tab(layout, (Section("beside", shared.task, draw, OUTPUTS),), name="compare", title="Compare")
