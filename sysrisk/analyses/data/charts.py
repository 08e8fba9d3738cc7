"""Coverage by firm and date, and the values around one finding."""

import pandas as pd
import plotly.graph_objects as go

from sysrisk.dataset import repairs
from sysrisk.dataset.contents import Contents, Finding
from sysrisk.dataset.roles import BALANCE_FIELDS
from sysrisk.present import formats
from sysrisk.present.charts import style

AROUND = 40
MOST_LABELLED = 150


def coverage(shares: pd.DataFrame, names: pd.Series, simulated: bool) -> go.Figure:
    labelled = shares.shape[1] <= MOST_LABELLED
    height = 130 + 14 * min(max(shares.shape[1], 8), MOST_LABELLED if labelled else 50)
    figure = style.new_figure("Share of dates with a value", simulated, height)
    if shares.empty:
        return figure.update_layout(xaxis_visible=False, yaxis_visible=False)
    firms = list(shares.columns)
    figure.add_heatmap(
        x=style.days(shares.index),
        y=style.keys_of(firms),
        z=(100 * shares.T).round().astype("int8").to_numpy(),
        zmin=0,
        zmax=100,
        ygap=2 * labelled,
        colorscale=[[0, "#f4f6f8"], [0.15, "#f3c98b"], [0.9, "#c9d6e4"], [1, "#6590b9"]],
        colorbar={
            "thickness": 10,
            "len": 160,
            "lenmode": "pixels",
            "y": 1,
            "yanchor": "top",
            "ticksuffix": "%",
            "outlinewidth": 0,
        },
        hovertemplate="%{y}, from %{x|%b %Y}: %{z}% of dates<extra></extra>",
    )
    axis = style.ranking_layout(
        [style.plain(str(names.get(f, f))[:28]) for f in firms], style.keys_of(firms)
    )
    axis |= {"tickfont": {"size": 11, "color": style.INK}, "showticklabels": labelled}
    return figure.update_layout(yaxis=axis, xaxis={"side": "top", "showgrid": False})


def finding(contents: Contents, found: Finding) -> go.Figure:
    """As read, and as its repair would leave it."""
    role = "balance_sheets" if found.role in BALANCE_FIELDS else found.role
    what = found.role.replace("_", " ")
    title = f"{found.firm or 'All firms'}: {what} around {formats.day(found.date)}"
    table = contents.frames[role]
    if role == "balance_sheets":
        table = table[table["firm"] == found.firm].sort_values("date")
    else:
        table = table[[found.firm]] if found.firm else table.iloc[:, :1]

    def series(frame: pd.DataFrame) -> pd.Series:
        return frame.set_index("date")[found.role] if "firm" in frame else frame.iloc[:, 0]

    read = series(table)
    # A monthly series among daily ones is all gaps, which would leave no line to draw.
    if is_sparse := not (read.notna() & read.shift().notna()).any():
        read = read.dropna()
    first, last = read.index.searchsorted([found.date, found.until])
    until = found.until
    # Only the start of a long run is drawn, or it would squash the dates before it.
    if last - first > 2 * AROUND:
        title += f"; it goes on until {formats.day(until)}"
        last, until = first, read.index[int(first) + AROUND]
    figure = style.new_figure(
        title, contents.simulated, 300, margin={"t": 72 if found.action else 48}
    )
    shown = slice(max(0, first - AROUND), last + AROUND + 1)
    dates = style.days(read.index[shown])
    mode = "lines+markers" if is_sparse else "lines"
    line = {"color": style.WARM if found.action else style.ACCENT, "width": 1.5}
    figure.add_scatter(x=dates, y=read.iloc[shown], name="As read", mode=mode, line=line)
    if found.action:
        repaired = series(repairs.applied({role: table}, [found])[role]).loc[read.index[shown]]
        line = {"color": style.ACCENT, "width": 2, "dash": "dot"}
        figure.add_scatter(x=dates, y=repaired, name="Repaired", mode="lines", line=line)
    start, end = style.days([found.date, until])
    figure.add_vrect(
        start,
        end,
        fillcolor="rgba(196,160,90,0.16)",
        line={"color": "#c4a05a", "width": 1},
        layer="below",
    )
    unit = {"returns": "Return, as a fraction", "cds": "Basis points"}.get(
        role, f"{what.capitalize()}, in the data's unit"
    )
    return figure.update_layout(
        xaxis=style.DATE_AXIS,
        yaxis_title=unit,
        showlegend=bool(found.action),
        hovermode="x unified",
    )
