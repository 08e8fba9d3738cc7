"""The briefing as one HTML file, which needs nothing else and is ready to print."""

import base64
import hashlib
import json
import re
from typing import Any

import jinja2
import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from sysrisk.analyses import glossary
from sysrisk.analyses.overview import charts as overview_charts
from sysrisk.analyses.overview import guide, sentences
from sysrisk.analyses.overview.figures import FIGURES, HEADLINES, level
from sysrisk.analyses.overview.settings import TROUBLE
from sysrisk.analyses.stress import charts as stress_charts
from sysrisk.analyses.stress.figures import FIGURES as STRESSED
from sysrisk.briefing.content import Briefing
from sysrisk.core import resources
from sysrisk.core.figures import Figures
from sysrisk.core.notes import Kind, of_kind, weightiest_first
from sysrisk.core.words import without_flags
from sysrisk.present import export, formats
from sysrisk.present.tables import as_text

TEMPLATES = resources.PACKAGE / "briefing" / "templates"
# In pixels: an A4 page within its margins.
WIDTH = 680
TERMS = ("ΔCoVaR", "SRISK", "Distance to default", "Market leverage", "Tail network", "Centrality")
FIRM_COLUMNS = ["status", "distance_to_default", "leverage", "fall", "volatility", "delta_covar"]
FIRM_COLUMNS += ["srisk", "centrality"]
STRESS_COLUMNS = ["baseline_distance", "worst_distance", "interval", "worst_month"]
STRESS_COLUMNS += ["baseline_probability", "worst_probability"]


def document(briefing: Briefing, suffix: str = ".html") -> bytes:
    result, names = briefing.overview, briefing.names
    figures = _figures(briefing)
    scripts = [get_plotlyjs(), (TEMPLATES / "draw.js").read_text("utf-8")]
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, undefined=jinja2.StrictUndefined
    )
    page = environment.get_template("briefing.html").render(
        briefing=briefing,
        result=result,
        names=names,
        say=sentences,
        as_of=formats.day(result.as_of),
        simulated=export.SIMULATED * result.simulated,
        headlines=HEADLINES,
        columns=FIGURES,
        level=level,
        sparkline=overview_charts.sparkline,
        trouble=TROUBLE,
        doubtful=of_kind(briefing.warnings, Kind.DOUBTFUL),
        figures={key: [json.loads(f.to_json()) for f in some] for key, some in figures.items()},
        firms=_table(result.firms, FIGURES, FIRM_COLUMNS, names),
        stressed=_stress_table(briefing),
        methods=guide.OVERVIEW | (guide.STRESS if briefing.stress else {}),
        doubts=of_kind(briefing.warnings, Kind.UNTRUSTED),
        terms={term: glossary()[term] for term in TERMS},
        notes=[without_flags(warning) for warning in weightiest_first(briefing.warnings)],
        record=briefing.record(suffix),
        fonts=_fonts(),
        scripts=scripts,
        hashes=[base64.b64encode(hashlib.sha256(s.encode()).digest()).decode() for s in scripts],
    )
    return page.encode()


def _figures(briefing: Briefing) -> dict[str, list[go.Figure]]:
    result, stress = briefing.overview, briefing.stress
    histories = [overview_charts.history(result, n, 222) for n in result.headlines.index]
    for figure in histories[:-1]:
        figure.update_layout(showlegend=False, height=200)
    figures = {"history": histories, "firms": [], "stress": []}
    if result.firms["delta_covar"].notna().any():
        figures["firms"] = [overview_charts.fragility_and_harm(result, 400)]
    if stress is not None:
        figures["stress"] = [
            stress_charts.system(stress, "distance_to_default", 220),
            stress_charts.ranking(stress, []).update_layout(height=290),
        ]
    return {key: [f.update_layout(width=WIDTH) for f in some] for key, some in figures.items()}


def _table(
    table: pd.DataFrame, figures: Figures, columns: list[str], names: pd.Series
) -> dict[str, Any]:
    known = [name for name in columns if (table[name].notna() & (table[name] != "")).any()]
    shown = as_text(table.assign(firm=names[table.index])[["firm", *known]], figures)
    return {"headings": list(shown.columns), "rows": shown.to_numpy().tolist()}


def _stress_table(briefing: Briefing) -> dict[str, Any] | None:
    if briefing.stress is None:
        return None
    table = briefing.stress.summary.sort_values("worst_distance")
    band = formats.intervals(table["worst_lower"], table["worst_upper"], formats.number)
    return _table(table.assign(interval=band), STRESSED, STRESS_COLUMNS, briefing.names)


def _fonts() -> str:
    assets = resources.folder("assets") / "_shell"

    def embedded(found: re.Match[str]) -> str:
        content = base64.b64encode((assets / found[1]).read_bytes()).decode()
        return f"url(data:font/woff2;base64,{content})"

    return re.sub(r"url\((.+?)\)", embedded, (assets / "fonts.css").read_text("utf-8"))
