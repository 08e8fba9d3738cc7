"""The methods' figures and rankings, side by side."""

from typing import Any

from dash import html

from sysrisk.analyses.covar import charts as covar_charts
from sysrisk.analyses.covar.settings import PREFIXES
from sysrisk.analyses.robustness import charts, sentences
from sysrisk.analyses.robustness.analysis import StatesResult
from sysrisk.analyses.robustness.comparison import FIGURES, WHOLE
from sysrisk.core.errors import InputError
from sysrisk.present.export import flat
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared


def layout(view: View) -> list[Any]:
    crises, years = view.everything.table("crises"), view.everything.dates.year.unique()
    periods = [WHOLE, *([] if crises is None else crises["name"]), *map(str, years)]
    period = controls.select(view, "ranked", "Rank over", {p: p for p in periods}, WHOLE)
    pairs = [
        *(parts.column(name, minWidth=150) for name in ("method", "other")),
        parts.column("spearman", minWidth=90),
        shared.interval_column(),
        parts.column("p_value", "p-value against 0"),
    ]
    focus = controls.focus(view, "Firm", "The mean of all firms")
    return [
        parts.section(
            "methods",
            parts.row("wide-left", parts.chart("methods-series"), parts.chart("methods-pearson")),
            parts.note_box("methods"),
            parts.grid("methods-means", "", []),
            html.Div(period, className="toolbar inner"),
            parts.grid("methods-ranks", "", [], 440),
            parts.row(
                "wide-left",
                parts.grid("methods-pairs", "", pairs, 418),
                parts.chart("methods-agreement"),
            ),
            toolbar=shared.states_toolbar(
                view, "methods", focus, "rank_in", "quantile", "frequency"
            ),
        )
    ]


def _ranks(view: View, result: StatesResult) -> tuple[str, list[Any], list[Any]]:
    period = view.get("ranked") or WHOLE
    rows = result.rankings[result.rankings["period"] == period]
    ranks = rows.pivot(index="firm", columns="method", values="rank")
    ranks = ranks.loc[ranks.mean(axis=1).sort_values(kind="stable").index]
    flags = view.data.firms["flag"][ranks.index]
    columns = [
        {
            "field": m,
            "headerName": charts.SHORT[m],
            "type": "rightAligned",
            "flex": 1,
            "minWidth": 78,
        }
        for m in result.summary.index
    ]
    labels = parts.rows(flags.to_frame(), view.data.firms)
    return (
        f"Ranks by method: {period}" if len(rows) else f"{period} is outside the range",
        [parts.column("firm"), *[parts.column("flag")] * bool((flags != "").any()), *columns],
        [label | row for label, row in zip(labels, ranks.to_dict("records"), strict=True)],
    )


def draw(view: View, result: StatesResult) -> dict[str, Any]:
    firm = view.focus
    if firm is not None and firm not in result.consensus.index:
        reason = result.left_out["reason"].get(firm, "it has no market cap")
        raise InputError(f"{firm} has no ΔCoVaR: {reason}.")
    label = "mean of firms" if firm is None else view.palette.name(firm)
    scale, _ = covar_charts.unit_of(result.settings.frequency, PREFIXES[result.settings.rank_in])
    means = flat(result.summary) if firm is None else result.firms[result.firms["firm"] == firm]
    spread = f"Its standard deviation over time, {'in money' if scale == 1 else 'points'}"
    among = result.agreement["among"].iloc[-1]
    pairs = result.agreement[result.agreement["among"] == among]
    values = (
        sentences.methods(result),
        parts.notes(result.warnings),
        charts.series(result, firm, label, view.data.table("crises")),
        charts.series_agreement(result, firm, label),
        f"Means over the range: {label}",
        [*map(parts.column, ("method", *FIGURES)), parts.column("std_over_time", spread)],
        parts.records(means.assign(std_over_time=scale * means["std_over_time"])),
        *_ranks(view, result),
        f"Each pair of rankings over the whole range, {among} firms",
        parts.records(shared.with_interval(pairs)),
        charts.agreement(result, among),
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs(
    "methods",
    "series.figure",
    "pearson.figure",
    *(
        f"{grid}{p}"
        for grid in ("means", "ranks")
        for p in ("-title.children", ".columnDefs", ".rowData")
    ),
    "pairs-title.children",
    "pairs.rowData",
    "agreement.figure",
)
SECTION = Section("methods", shared.states_task, draw, OUTPUTS)
tab = Tab(layout, (SECTION,), name="methods", title="Methods")
