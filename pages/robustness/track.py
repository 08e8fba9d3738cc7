"""Whether the measures foresaw who would lose most in past crises."""

from dash import html

from sysrisk.analyses.measures import charts, sentences
from sysrisk.analyses.measures.analysis import MeasuresResult
from sysrisk.analyses.measures.figures import MEASURES
from sysrisk.analyses.measures.settings import MeasureSettings
from sysrisk.analyses.measures.track import CHOSEN
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, of_kind, without
from sysrisk.present import formats
from sysrisk.web import cards, controls, parts
from sysrisk.web.page import Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared

ADVICE = 'Type a date in "Also judge from" to judge the time from then to the as-of date.'


def _crisis_menu(view: View) -> html.Div:
    crises = view.everything.table("crises")
    periods = {name: name for name in [*([] if crises is None else crises["name"]), CHOSEN]}
    return controls.select(view, "period", "Crisis", periods, placeholder="Automatic")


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


class Track(shared.MeasuresScreen):
    def __init__(self, view: View, result: MeasuresResult) -> None:
        super().__init__(view, result)
        record, why = result.track_record, of_kind(result.warnings, Kind.NO_RECORD)
        if record.empty:
            raise InputError(f"{' '.join(why) or 'The range holds no listed crisis.'} {ADVICE}")
        self.period = period = view.get("period") or sentences.main_period(result)
        rows = record[record["period"] == period].set_index("measure")
        if rows.empty:
            reason = " ".join(note for note in why if note.about == period)
            raise InputError(
                ADVICE if period == CHOSEN else reason or f"{period} is outside the range."
            )
        self.measure = view.choice("judged", [str(rows["spearman"].idxmax()), *MEASURES])
        if self.measure not in rows.index:
            raise InputError(
                f"{MEASURES[self.measure]} is known for too few firms before {period}."
            )


tab = Tab(
    cards.section(
        "track",
        task,
        Track,
        cards.row(
            "halves",
            cards.chart("track-record", lambda s: charts.record(s.result, s.period)),
            cards.chart("track-losses", lambda s: charts.losses(s.result, s.period, s.measure)),
        ),
        # Who is absent on the as-of date has no bearing on an earlier crisis.
        cards.notes("track", lambda s: without(s.result.warnings, Kind.LEFT_OUT)),
        cards.card(
            html.H2("Every crisis: rank correlation with the later loss, and its 90% interval"),
            cards.box("track-table", lambda s: _table(s.result), "scrolls"),
            kind="record",
        ),
        finding=lambda s: sentences.record(s.result, s.period),
        toolbar=shared.measures_toolbar(
            "track",
            _crisis_menu,
            lambda view: controls.select(
                view, "judged", "Measure", MEASURES, placeholder="The best"
            ),
            lambda view: controls.setting(view, MeasureSettings, "since", placeholder="YYYY-MM-DD"),
        ),
    ),
    "track",
    "Track record",
    source=shared.ALL_MEASURES,
)
