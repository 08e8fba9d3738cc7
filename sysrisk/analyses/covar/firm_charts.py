"""The charts that explain one firm's ΔCoVaR."""

import plotly.graph_objects as go

from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.analyses.covar.charts import FITS, covar_palette
from sysrisk.analyses.covar.explanation import explain, sides
from sysrisk.present import formats
from sysrisk.present.backdrop import crises_of
from sysrisk.present.charts import comparing, style
from sysrisk.present.charts.comparing import HEIGHT
from sysrisk.present.wording import period

# The scatter's axes hold this share of the returns, so that outliers do not squash the rest.
IN_VIEW = 0.99


def _names(result: CovarResult, firm: str) -> tuple[str, str]:
    """Who is in distress, and who is affected."""
    label = covar_palette(result).label(firm)
    return ("System", label) if result.settings.direction == "exposure" else (label, "System")


def returns(result: CovarResult, firm: str) -> go.Figure:
    series, names = sides(result, firm), _names(result, firm)
    title = f"Returns, VaR and CoVaR, {FITS[result.settings.fit]}"
    figure = comparing.time_figure(title, "", result.simulated, series.index, HEIGHT)
    breached = series["distressed"] < -series["var"] - 1e-12
    strips = (
        ("", (0.53, 1), "distressed", "var", f"{names[0]}'s VaR", style.ACCENT),
        ("2", (0, 0.47), "affected", "covar", f"{names[1]}'s CoVaR", style.INK),
    )
    for (axis, domain, side, loss, line, colour), name in zip(strips, names, strict=True):
        figure.layout[f"yaxis{axis}"] = {
            "domain": domain,
            "title": {"text": f"{name}, % a {period(result.settings.frequency)}"},
            "hoverformat": ".2f",
        }
        for rows, kind, marker in (
            (~breached, "Return", {"color": style.GREY, "size": 3}),
            (
                breached,
                f"{names[0]} beyond its VaR",
                {"color": style.WARM, "size": 5, "symbol": "x"},
            ),
        ):
            figure.add_scatter(
                x=style.days(series.index[rows]),
                y=100 * series[side][rows],
                yaxis=f"y{axis}",
                name=kind,
                legendgroup=kind,
                showlegend=not axis,
                mode="markers",
                marker=marker,
            )
        look = {"color": colour, "width": 1.2}
        style.add_line(figure, -100 * series[loss], line, look, yaxis=f"y{axis}")
    style.shade_crises(figure, crises_of(result), series.index, named=False)
    return figure.update_xaxes(anchor="y2")


def quantile_lines(result: CovarResult, firm: str) -> go.Figure:
    picture, names, settings = explain(result, firm), _names(result, firm), result.settings
    x, y, tail = 100 * picture.distressed, 100 * picture.affected, picture.tail
    reach = 1.15 * max(float(x.abs().quantile(IN_VIEW)), 100 * abs(picture.distress))
    depth = 1.15 * max(float(y.abs().quantile(IN_VIEW)), abs(100 * tail.at(-reach / 100)))
    beyond = int(((x.abs() > reach) | (y.abs() > depth)).sum())
    unit = f"return, % a {period(settings.frequency)}"
    figure = style.new_figure(
        "How ΔCoVaR is read, from one fit over the range",
        result.simulated,
        HEIGHT,
        margin={"t": 72},
        xaxis={"title": {"text": f"{names[0]} {unit}"}, "range": (-reach, reach)},
        yaxis={
            "title": {"text": f"{names[1]} {unit}" + ", at mean states" * bool(settings.states)},
            "range": (-depth, depth),
        },
        legend={**style.LEGEND_BELOW, "y": -0.14},
    )
    figure.add_scatter(
        x=x,
        y=y,
        name="Dates" + f" ({beyond} out of view)" * bool(beyond),
        mode="markers",
        marker={"color": style.GREY, "size": 4},
        text=[formats.day(date) for date in x.index],
        hovertemplate="%{text}: %{x:.2f}, %{y:.2f}<extra></extra>",
    )
    ends = min(x.min(), -reach), max(x.max(), reach)
    for line, name, look in (
        (picture.median, "Median line", {"color": style.MUTED, "dash": "dash", "width": 1.5}),
        (tail, f"{100 * settings.quantile:g}% line", {"color": style.ACCENT, "width": 2}),
    ):
        heights = [100 * line.at(end / 100) for end in ends]
        figure.add_scatter(x=ends, y=heights, name=name, mode="lines", line=look, hoverinfo="skip")
    usual, distress = 100 * picture.usual, 100 * picture.distress
    high, low = 100 * tail.at(picture.usual), 100 * tail.at(picture.distress)
    for at, name in ((distress, "In distress:<br>at its VaR"), (usual, "At its<br>median")):
        figure.add_vline(at, line=style.GUIDE_LINE)
        figure.add_annotation(style.footnote(name, x=at, y=1) | {"xref": None}, xanchor="center")
    figure.add_scatter(
        x=[distress, usual, usual],
        y=[low, low, high],
        mode="lines+markers",
        line={"color": style.WARM, "width": 2},
        marker={"size": [8, 0, 8], "opacity": 1},
        showlegend=False,
        hoverinfo="skip",
    )
    return figure.add_annotation(
        x=usual,
        y=(low + high) / 2,
        text=f"<b>ΔCoVaR {formats.number(high - low)}</b>",
        xanchor="left",
        xshift=6,
        showarrow=False,
        font={"color": style.WARM},
    )
