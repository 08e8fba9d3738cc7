"""The Drivers page's tabs."""

from dataclasses import replace
from typing import Any

from dash import html

from sysrisk.analyses.drivers import charts, journal
from sysrisk.analyses.drivers import sentences as drivers_sentences
from sysrisk.analyses.drivers.analysis import DriversResult, risk_drivers
from sysrisk.analyses.drivers.settings import FACTORS, DriverSettings
from sysrisk.analyses.loans import sentences as loans_sentences
from sysrisk.analyses.loans.analysis import LoanResult, loan_centrality
from sysrisk.analyses.loans.settings import CENTRALITIES, LoanSettings
from sysrisk.analyses.network.kinds import available_kinds
from sysrisk.core.errors import InputError
from sysrisk.dataset.checks.warnings import is_grave
from sysrisk.dataset.provenance import absences_of, explain_absences, own_warnings
from sysrisk.dataset.states import available_states
from sysrisk.present.charts import comparing
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.tasks import Analysis, Task
from sysrisk.web.view import View

TIMES = {"all": "All quarters", "crisis": "Crises and normal times"}
HIGHLIGHTED = 2


def task(view: View) -> Task:
    """Every form is in the result, so the page has no use for choosing one."""
    return Task(
        Analysis(risk_drivers), view.data, replace(view.settings(DriverSettings), form="all")
    )


def loans_task(view: View) -> Task:
    return Task(Analysis(loan_centrality), view.data, view.settings(LoanSettings))


def _toolbar(view: View, section: str, *main: Any) -> html.Div:
    kinds = available_kinds(view.everything)
    names = [*(CENTRALITIES if "loans" in kinds else ()), *(k for k in kinds if k != "loans")]
    states = available_states(view.everything)
    more = [
        controls.choose_many(
            view, "factors", "Factors", FACTORS, placeholder="All that the data have"
        ),
        controls.setting(view, DriverSettings, "states", only=states, placeholder="All"),
        *controls.sample_settings(view, DriverSettings).values(),
        controls.setting(view, DriverSettings, "maturity") if "loans" in kinds else None,
        controls.setting(view, DriverSettings, "reporting_lag"),
    ]
    centrality = controls.setting(
        view, DriverSettings, "centrality", next(iter(names), "tail"), names
    )
    return controls.toolbar([centrality, *main], more, section)


def answer_layout(view: View) -> list[Any]:
    main = (
        controls.select(view, "factor", "Effect of", FACTORS, "var"),
        controls.select(view, "period", "In", TIMES, "all"),
    )
    return [
        parts.section(
            "answer",
            parts.row("halves", parts.chart("answer-effects"), parts.chart("answer-quadrants")),
            parts.note_box("answer"),
            parts.chart("answer-years"),
            toolbar=_toolbar(view, "answer", *main),
        )
    ]


def draw_answer(view: View, result: DriversResult) -> dict[str, Any]:
    by_crisis = view.choice("period", TIMES) == "crisis"
    notes = [*own_warnings(result), *explain_absences(absences_of(result))]
    values = (
        drivers_sentences.drivers(result, view.data.firms["name"]),
        # Listed apart, so that notes on the data never fold the cautions on the regression away.
        [
            *parts.notes([note for note in notes if is_grave(note)], shown=1),
            *parts.notes([note for note in notes if not is_grave(note)], shown=4),
        ],
        charts.effects(result, view.choice("factor", FACTORS), by_crisis),
        charts.quadrants(result, view.palette),
        charts.yearly_effects(result),
    )
    return dict(zip(ANSWER, values, strict=True))


def centrality_layout(view: View) -> list[Any]:
    columns = ("mean_centrality", "in_top_tenth", "var", "delta_covar")
    return [
        parts.section(
            "central",
            parts.row("wide-left", parts.chart("central-history"), parts.chart("central-staying")),
            parts.note_box("central"),
            parts.table(view, "central-table", "Means over the quarters", *columns),
            toolbar=_toolbar(view, "central", controls.highlight(view, "The two most central")),
        )
    ]


def draw_centrality(view: View, result: DriversResult) -> dict[str, Any]:
    ranked = result.firms.sort_values("centrality", ascending=False)
    table = result.centrality.pivot(index="date", columns="firm", values="centrality")
    shown = view.highlighted(list(table.columns), list(ranked.index[:HIGHLIGHTED]))
    unit, crises = journal.label(str(result.settings.centrality)), view.data.table("crises")
    values = (
        drivers_sentences.central_and_risky(result, view.data.firms["name"]),
        parts.notes([*view.not_highlighted(shown), *result.warnings]),
        charts.history(table, unit, result.simulated, view.palette, shown, crises),
        charts.persistence(result),
        parts.rows(ranked.assign(mean_centrality=ranked["centrality"]), view.data.firms),
    )
    return dict(zip(CENTRAL, values, strict=True))


def _journal(table: journal.Table, note: str = "") -> html.Div:
    foot = table.foot.to_numpy().tolist()
    whole = parts.plain_table(table.body.columns, table.body.to_numpy().tolist(), foot)
    kind = "journal paired" if foot else "journal"
    return parts.card(
        html.H2(table.title), html.Div(whole, className="scrolls"), html.P(note), kind=kind
    )


def tables_layout(view: View) -> list[Any]:
    options = {**journal.TITLES, "variables": "The variables"}
    return [
        parts.section(
            "tables",
            html.Div(id="tables-shown", className="stack"),
            parts.note_box("tables"),
            toolbar=_toolbar(
                view, "tables", controls.select(view, "table", "Table", options, "together")
            ),
        )
    ]


def draw_tables(view: View, result: DriversResult) -> dict[str, Any]:
    name, found = view.choice("table", [*journal.TITLES, "variables"]), journal.tables(result)
    if name == "variables":
        shown = [_journal(table) for table in journal.descriptions(result).values()]
    elif name in found:
        shown = [_journal(found[name], journal.note(result))]
    else:
        reasons = [w for w in result.warnings if "no regression for" in w or "is skipped" in w]
        raise InputError(" ".join(reasons))
    values = (
        drivers_sentences.drivers(result, view.data.firms["name"]),
        parts.notes(result.warnings),
        shown,
    )
    return dict(zip(TABLES, values, strict=True))


def lenders_layout(view: View) -> list[Any]:
    main = [
        controls.select(view, "measure", "Centrality", CENTRALITIES, "cm1"),
        controls.highlight(view, "The two most central"),
        controls.setting(view, LoanSettings, "maturity"),
    ]
    columns = [parts.column("lender", flex=4), *map(parts.column, ("facilities", *CENTRALITIES))]
    return [
        parts.section(
            "lenders",
            parts.row("wide-left", parts.chart("lenders-history"), parts.chart("lenders-ranking")),
            parts.note_box("lenders"),
            parts.grid("lenders-table", "Every lender with a loan outstanding", columns, 460),
            toolbar=html.Div(main, className="toolbar"),
        )
    ]


def draw_lenders(view: View, result: LoanResult) -> dict[str, Any]:
    column, firms = view.choice("measure", CENTRALITIES), view.data.firms
    if result.series[column].isna().all():
        raise InputError("No selected firm has this centrality. CM6 needs loans with roles.")
    table = result.series.pivot(index="date", columns="lender", values=column)
    table = table.reindex(result.history.index).fillna(0.0)
    ranked = result.lenders.sort_values(column, ascending=False, kind="stable")
    known = [name for name in (*ranked.index, *table.columns) if name in firms.index]
    shown = view.highlighted(known, list(dict.fromkeys(known))[:HIGHLIGHTED])
    unit, crises = column.upper(), view.data.table("crises")
    values = (
        loans_sentences.loans(result, firms["name"]),
        parts.notes(result.warnings),
        charts.history(table, unit, result.simulated, view.palette, shown, crises),
        comparing.bars(
            ranked[column],
            1,
            view.palette,
            [n for n in shown if n in ranked.index],
            "Most central",
            unit,
            result.simulated,
        ),
        parts.records(ranked.reset_index()),
    )
    return dict(zip(LENDERS, values, strict=True))


ANSWER = parts.outputs("answer", "effects.figure", "quadrants.figure", "years.figure")
CENTRAL = parts.outputs("central", "history.figure", "staying.figure", "table.rowData")
TABLES = parts.outputs("tables", "shown.children")
LENDERS = parts.outputs("lenders", "history.figure", "ranking.figure", "table.rowData")
lenders = Tab(
    lenders_layout,
    (Section("lenders", loans_task, draw_lenders, LENDERS),),
    name="lenders",
    title="Lenders",
)
TABS = (
    Tab(answer_layout, (Section("answer", task, draw_answer, ANSWER),), title="Answer"),
    Tab(
        centrality_layout,
        (Section("central", task, draw_centrality, CENTRAL),),
        name="centrality",
        title="Centrality",
    ),
    Tab(
        tables_layout,
        (Section("tables", task, draw_tables, TABLES),),
        name="tables",
        title="Regressions",
    ),
    lenders,
)
