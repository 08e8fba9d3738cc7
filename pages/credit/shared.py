"""The Default risk page's two tabs: all firms, and one."""

from typing import Any

from dash import html

from sysrisk.analyses.credit import charts, sentences
from sysrisk.analyses.credit.analysis import CreditResult, default_risk, is_extreme
from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.core.errors import InputError
from sysrisk.present import formats, wording
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.tasks import Analysis, Task
from sysrisk.web.view import View

DEBTS = ["short_term_debt", "long_term_debt"]
COLUMNS = ("distance_to_default", "default_probability", "expected_loss", "assets", "barrier")
# So that all columns fit a small screen, beside a firm's name and segment.
NARROW = {"expected_loss": 76, "asset_volatility": 72, "model_spread": 68, "cds": 66}


def task(view: View) -> Task:
    return Task(Analysis(default_risk), view.data, view.settings(CreditSettings))


def merton_settings(view: View) -> list[html.Div]:
    """The barrier's share has no effect where all debt is split by term."""
    sheets = view.everything.table("balance_sheets")
    all_split = sheets is not None and sheets.reindex(columns=DEBTS).notna().all(axis=None)
    names = ["rate", "horizon", *["barrier_share"] * (not all_split), "reporting_lag"]
    return [controls.setting(view, CreditSettings, name) for name in names]


def all_layout(view: View) -> list[Any]:
    options = {column: name for column, (name, *_) in charts.FIGURES.items()}
    main = [
        controls.select(view, "measure", "Show", options, next(iter(options))),
        controls.highlight(view, "The two nearest default"),
    ]
    has_cds = view.everything.table("cds") is not None
    fields = [*COLUMNS, "asset_volatility", "model_spread", *["cds"] * has_cds]
    columns = [parts.column(field, minWidth=NARROW.get(field, 84)) for field in fields]
    return [
        parts.section(
            "credit",
            html.Div(id="credit-figures", className="row thirds"),
            parts.row("wide-left", parts.chart("credit-history"), parts.chart("credit-ranking")),
            parts.note_box("credit"),
            parts.table(view, "credit-table", "Merton's model by firm", *columns),
            html.Div(id="credit-absent", className="optional"),
            parts.chart("credit-cds"),
            toolbar=controls.toolbar(main, merton_settings(view), "credit"),
        )
    ]


def _tiles(result: CreditResult) -> list[html.Div]:
    unit = wording.amount(result.system["expected_loss"].iloc[0], result.system["equity"].iloc[0])
    if is_extreme(result.firms).any():
        unit = "Doubtful: see the notes"
    return [
        parts.figure_tile(label, write(value), meaning)
        for column, label, write, meaning in (
            ("distance_to_default", "System's distance", formats.number, "All firms as one bank"),
            ("weighted_probability", "Default probability", formats.probability, "Mean by assets"),
            ("expected_loss", "Expected loss", formats.money, unit),
        )
        for value in result.system[column]
    ]


def draw_all(view: View, result: CreditResult) -> dict[str, Any]:
    firms, column = view.data.firms, view.choice("measure", charts.FIGURES)
    ranked = result.firms.sort_values("distance_to_default")
    shown = view.highlighted(list(result.series["firm"].unique()), list(ranked.index[:2]))
    absent = [(firms["name"][str(f)], why) for f, why in result.left_out["reason"].items()]
    reasons = parts.card(html.H2("Not computed"), parts.plain_table(["Firm", "Reason"], absent))
    values = (
        sentences.credit(result, firms["name"]),
        parts.notes([*view.not_highlighted(shown), *result.warnings]),
        _tiles(result),
        charts.history(result, column, view.palette, shown, view.data.table("crises")),
        charts.ranking(result, column, view.palette, shown),
        parts.rows(ranked, firms),
        reasons if absent else None,
        charts.against_cds(result, view.palette),
    )
    return dict(zip(ALL_OUTPUTS, values, strict=True))


def firm_layout(view: View) -> list[Any]:
    main = [controls.focus(view, "Firm", "The nearest default")]
    *usual, rare = merton_settings(view)
    return [
        parts.section(
            "merton",
            parts.row("halves", parts.chart("merton-assets"), parts.chart("merton-distribution")),
            parts.row("halves", parts.chart("merton-volatility"), parts.chart("merton-spreads")),
            html.P(id="merton-fit", className="in-use"),
            parts.note_box("merton"),
            toolbar=controls.toolbar([*main, *usual], [rare], "merton"),
        )
    ]


def draw_firm(view: View, result: CreditResult) -> dict[str, Any]:
    latest = result.series[result.series["date"] == result.series["date"].max()]
    firm = view.focus or latest.nsmallest(1, "distance_to_default")["firm"].item()
    if firm not in set(result.series["firm"]):
        raise InputError(f"{firm} cannot be computed: {result.left_out['reason'][firm]}.")
    values = (
        sentences.credit_firm(result, view.data.firms["name"], firm),
        parts.notes(result.warnings),
        charts.assets(result, firm, view.data.table("crises")),
        charts.distribution(result, firm),
        charts.volatility(result, firm),
        charts.spreads(result, firm),
        sentences.garch(result, firm),
    )
    return dict(zip(FIRM_OUTPUTS, values, strict=True))


ALL_OUTPUTS = parts.outputs(
    "credit",
    "figures.children",
    "history.figure",
    "ranking.figure",
    "table.rowData",
    "absent.children",
    "cds.figure",
)
FIRM_OUTPUTS = parts.outputs(
    "merton",
    *(f"{name}.figure" for name in ("assets", "distribution", "volatility", "spreads")),
    "fit.children",
)
TABS = (
    Tab(all_layout, (Section("credit", task, draw_all, ALL_OUTPUTS),), title="All firms"),
    Tab(
        firm_layout,
        (Section("merton", task, draw_firm, FIRM_OUTPUTS),),
        name="firm",
        title="One firm",
    ),
)
