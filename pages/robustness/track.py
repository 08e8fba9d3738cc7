"""Whether the measures foresaw who would lose most in past crises."""

from typing import Any

from dash import html

from sysrisk.analyses.measures import charts, sentences
from sysrisk.analyses.measures.analysis import MeasuresResult
from sysrisk.analyses.measures.settings import MEASURES, MeasureSettings
from sysrisk.analyses.measures.track import CHOSEN
from sysrisk.core.errors import InputError
from sysrisk.dataset.provenance import own_warnings
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared


def layout(view: View) -> list[Any]:
    crises = view.everything.table("crises")
    periods = {name: name for name in [*([] if crises is None else crises["name"]), CHOSEN]}
    main = (
        controls.select(view, "period", "Crisis", periods, placeholder="Automatic"),
        controls.select(view, "judged", "Measure", MEASURES, placeholder="The best"),
        controls.setting(view, MeasureSettings, "since", placeholder="YYYY-MM-DD"),
    )
    title = "Every crisis: rank correlation with the later loss, and its 90% interval"
    return [
        parts.section(
            "track",
            parts.row("halves", parts.chart("track-record"), parts.chart("track-losses")),
            parts.note_box("track"),
            parts.card(
                html.H2(title), html.Div(id="track-table", className="scrolls"), kind="record"
            ),
            toolbar=shared.measures_toolbar(view, "track", *main),
        )
    ]


def task(view: View) -> Task:
    return shared.measures_task(view, judged=True)


def _table(result: MeasuresResult) -> html.Table:
    """A row for each period. In bold where the interval is above zero."""
    record = shared.with_interval(result.track_record)
    measures, rows = [m for m in MEASURES if m in set(record["measure"])], []
    for period, own in record.groupby("period", sort=False):
        span = f"{formats.day(own['measured'].iloc[0])} to {formats.day(own['end'].iloc[0])}"
        cells = {
            row["measure"]: [
                (html.B if row["lower"] > 0 else html.Span)(formats.number(row["spearman"])),
                html.Small(row["interval"]),
            ]
            for row in own.to_dict("records")
        }
        rows.append(
            [
                [f"{period} ({own['firms'].max()} firms)", html.Small(span)],
                *(cells.get(m, formats.DASH) for m in measures),
            ]
        )
    return parts.plain_table(["Crisis", *(MEASURES[m] for m in measures)], rows)


def draw(view: View, result: MeasuresResult) -> dict[str, Any]:
    record, why = result.track_record, [w for w in result.warnings if "track record" in w]
    advice = 'Type a date in "Also judge from" to judge the time from then to the as-of date.'
    if record.empty:
        raise InputError(" ".join([*(why or ["The range holds no listed crisis."]), advice]))
    period = view.get("period") or sentences.main_period(result)
    rows = record[record["period"] == period].set_index("measure")
    if rows.empty:
        reasons = [w for w in why if w.startswith(period)] or [f"{period} is outside the range."]
        raise InputError(advice if period == CHOSEN else " ".join(reasons))
    measure = view.choice("judged", [str(rows["spearman"].idxmax()), *MEASURES])
    if measure not in rows.index:
        raise InputError(f"{MEASURES[measure]} is known for too few firms before {period}.")
    values = (
        sentences.record(result, period),
        # Who is absent on the as-of date has no bearing on an earlier crisis.
        parts.notes(own_warnings(result)),
        charts.record(result, period),
        charts.losses(result, view.palette, period, measure),
        _table(result),
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs("track", "record.figure", "losses.figure", "table.children")
tab = Tab(layout, (Section("track", task, draw, OUTPUTS),), name="track", title="Track record")
