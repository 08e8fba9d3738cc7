"""A network over time, and between periods."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.network.figures import FIGURES, IN_WEIGHT_UNITS, STRENGTHS, in_display_units
from sysrisk.analyses.network.history import History
from sysrisk.analyses.network.periods import LEAST_OVERLAP, PeriodsResult
from sysrisk.analyses.network.sentences import SIGNIFICANT
from sysrisk.core.errors import InputError
from sysrisk.present import formats
from sysrisk.present.backdrop import crises_of, names_of, palette_of
from sysrisk.present.charts import common, comparing, style

SHORT_UNITS = {"tail": "Basis points", "granger": "Links", "spillover": "% of variance"}
FLOWS_SHOWN = 4


def headline(history: History) -> tuple[str, str]:
    """The name and column of the figure that stands for the whole network."""
    column = "total_spillover" if "total_spillover" in history.totals else "total_strength"
    return FIGURES[column].label, column


def _total(history: History) -> pd.DataFrame:
    name, column = headline(history)
    table = (STRENGTHS[history.kind][0] * history.totals[column]).to_frame(name)
    if "edges_by_chance" in history.totals:
        table["By chance"] = history.totals["edges_by_chance_adjusted"]
    return table


def _own(history: History, firm: str) -> pd.DataFrame:
    own = history.nodes[history.nodes["firm"] == firm].set_index("date")
    return in_display_units(own, history.kind).reindex(history.totals.index)


def _named(table: pd.DataFrame, *columns: str) -> pd.DataFrame:
    return table[list(columns)].rename(columns=lambda column: FIGURES[column].label)


def timeline(history: History, focus: str | None) -> go.Figure:
    """Small, to stand beside the graph. Its margins line it up with the slider above."""
    lines, title = _total(history), f"{headline(history)[0]} and HHI"
    if focus:
        lines = _named(_own(history, focus), "out_strength", "in_strength")
        title = f"{focus} over time"
    shown = {SHORT_UNITS.get(history.kind, "Sum"): lines, "HHI": _named(history.totals, "hhi")}
    figure = style.new_figure(
        title,
        history.simulated,
        None,
        margin={"l": 58, "r": 16, "t": 46, "b": 26, "autoexpand": False},
        legend={"font": {"size": 11}, "itemclick": False, "itemdoubleclick": False},
        dragmode=False,
    )
    common.strips(figure, shown, [2.3, 1], 0.08)
    dates = history.totals.index
    small = {"tickfont_size": 11, "automargin": False}
    figure.update_yaxes(**small, title_font_size=11, title_standoff=4)
    figure.update_xaxes(**small, range=style.days(dates[[0, -1]]), tickangle=0, nticks=6)
    figure.update_layout(title={"font_size": 13, "pad": {"t": 8}}, yaxis2_rangemode="normal")
    if focus:
        figure.data[0].line.color, figure.data[1].line.color = style.WARM, style.ACCENT
    if (crises := crises_of(history)) is not None:
        spans = list(zip(crises["name"], crises["start"], crises["end"], strict=True))
        during = [
            ", ".join(name for name, start, end in spans if start <= date <= end) for date in dates
        ]
        figure.data[-1].text = [f"<br><i>{style.plain(name)}</i>" * bool(name) for name in during]
        figure.data[-1].hovertemplate = "HHI %{y}%{text}<extra></extra>"
        if any(during) and lines.shape[1] == 1:
            text = "Crises are shaded. Click to go to a date."
            figure.add_annotation(style.footnote(text, x=0, y=1))
    style.shade_crises(figure, crises, dates, named=False)
    return figure


def totals(history: History) -> go.Figure:
    table = history.totals
    shown = {STRENGTHS[history.kind][1]: _total(history)}
    if "financial_risk_meter" in table:
        shown["Risk Meter, λ"] = _named(table, "financial_risk_meter")
    shown |= {"Density, %": 100 * _named(table, "density"), "HHI": _named(table, "hhi")}
    shown["Firms"] = _named(table, "firms")
    figure = style.new_figure(
        "The whole network over time", history.simulated, 140 + 90 * len(shown)
    )
    common.strips(figure, shown, [2.6, *[1] * (len(shown) - 1)], 0.05)
    figure.update_yaxes(rangemode="normal", selector=lambda axis: axis.title.text == "HHI")
    figure.update_layout(margin_t=44, legend={**style.LEGEND_BELOW, "y": -0.07})
    style.shade_crises(figure, crises_of(history), table.index)
    return figure


def _lines(history: History, title: str, unit: str) -> go.Figure:
    dates = history.totals.index
    figure = comparing.time_figure(title, unit, history.simulated, dates, 400)
    style.shade_crises(figure, crises_of(history), dates)
    return figure.update_layout(legend_y=-0.1)


def _add_line(figure: go.Figure, values: pd.Series, name: str, line: dict[str, str]) -> None:
    style.add_marked_line(figure, values, name, {**line, "width": 1.5})


def by_firm(history: History, statistic: str) -> pd.DataFrame:
    """In display units, with a column for each firm."""
    nodes = in_display_units(history.nodes, history.kind)
    table = nodes.pivot(index="date", columns="firm", values=statistic)
    return table * FIGURES[statistic].write.scale


def firms(history: History, statistic: str, shown: list[str]) -> go.Figure:
    table, palette = by_firm(history, statistic), palette_of(history)
    name = unit = FIGURES[statistic].label
    if FIGURES[statistic].write.scale == 100:
        unit += ", %"
    elif statistic in IN_WEIGHT_UNITS and history.kind in SHORT_UNITS:
        unit += f", {SHORT_UNITS[history.kind].lower()}"
    figure = _lines(history, f"{name} over time", unit)
    figure.add_traces(comparing.range_of_all(table))
    for firm, line in palette.lines(shown).items():
        _add_line(figure, table[firm], palette.label(firm), line)
    return figure


def flows(history: History) -> go.Figure:
    table = in_display_units(history.flows, history.kind)
    table = table.pivot(index="date", columns=["source", "target"], values="weight")
    largest = table.mean().nlargest(FLOWS_SHOWN).index
    title = f"The {len(largest)} largest flows between segments"
    figure = _lines(history, title, STRENGTHS[history.kind][1])
    for source, target in largest:
        name = f"Within {source}" if source == target else f"{source} \u2192 {target}"
        dash = style.DASHES[[pair for pair in largest if pair[0] == source].index((source, target))]
        line = {"color": palette_of(history).segment_colour(source), "dash": dash}
        _add_line(figure, table[source, target], style.plain(name), line)
    return figure


def firm_tail(history: History, firm: str) -> go.Figure:
    own = 100 * _own(history, firm)[["var", "network_covar", "network_delta_covar"]]
    title = f"{names_of(history)[firm]}: mean VaR and network CoVaR in each rolling window"
    figure = _lines(history, title, "Loss, %")
    for column, colour in zip(own, (style.INK, style.WARM, style.SEGMENT_COLOURS[0]), strict=True):
        _add_line(figure, own[column], FIGURES[str(column)].label, {"color": colour})
    return figure


def period_labels(dates: pd.Index) -> dict[pd.Timestamp, str]:
    """A period that ends in December is labelled by its year alone."""
    years = pd.DatetimeIndex(dates).year
    return {
        date: str(date.year) if date.month == 12 and years.is_unique else formats.day(date)
        for date in dates
    }


def correlations(result: PeriodsResult) -> go.Figure:
    """Faizliev's Tables 3 and 4 in one."""
    if len(result.periods) < 2:
        raise InputError("The range holds no earlier year's end to correlate with.")
    labels = period_labels(result.periods.index)
    names = list(labels.values())
    places = {date: at for at, date in enumerate(labels)}
    values = np.full((len(names),) * 2, np.nan)
    text, notes = np.full((2, *values.shape), "", dtype=object)
    for pair in result.correlations.dropna().to_dict("records"):
        marks = "*" * (pair["p_value"] < SIGNIFICANT) + "†" * (pair["overlap"] > LEAST_OVERLAP)
        note = f"QAP p = {formats.p_value(pair['p_value'])}, on {pair['firms']} firms"
        for row, column in (("first", "second"), ("second", "first")):
            at = places[pair[row]], places[pair[column]]
            values[at], notes[at] = pair["correlation"], note
            text[at] = formats.number(pair["correlation"]) + marks
    return common.heat_map(
        pd.DataFrame(values, names, names),
        {name: name for name in names},
        "Correlation between periods' graphs",
        result.simulated,
        rows="Period ending",
        columns="* more alike than chance at 5%, by QAP     † they rest on the same data",
        unit="Correlation",
        hover="%{y} and %{x}: %{z:.2f}<br>%{customdata}",
        signed=True,
        zmin=-1,
        zmax=1,
        text=text,
        customdata=notes,
    )
