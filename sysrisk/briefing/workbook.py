"""The briefing as a workbook: a titled sheet for each table, with real numbers and dates."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from sysrisk.analyses.overview import sentences
from sysrisk.analyses.overview.figures import HEADLINES, basis_points
from sysrisk.briefing.content import Briefing
from sysrisk.core.errors import InputError
from sysrisk.core.resources import late_import
from sysrisk.present import export, formats
from sysrisk.present.charts import style

FIRST_ROW = 3
MONEY = "Money is in the data's own unit."
NUMBER_FORMATS = {
    formats.day: "yyyy-mm-dd",
    formats.whole: "#,##0",
    formats.money: "#,##0.00",
    formats.tenths: "#,##0.0",
    formats.number: "0.00",
    formats.rough_percent: "0%",
    formats.fine_percent: "0.0%",
    formats.percent: "0.00%",
    formats.probability: "0.00%",
    basis_points: "0.00%",
}
# Of the columns that only a workbook shows, or that mean something else here.
COLUMNS: dict[str, tuple[str, formats.Format]] = {
    "figure": ("Figure", formats.text),
    "value": ("Now", formats.figures),
    "percentile": ("Share of earlier months that were calmer", formats.rough_percent),
    "before": ("On the comparison date", formats.figures),
    "change": ("Change", formats.figures),
    "noise_lower": ("No news from", formats.figures),
    "noise_upper": ("No news to", formats.figures),
    "verdict": ("Verdict", formats.text),
    "firms_before": ("Firms then", formats.whole),
    "event": ("What happened", formats.text),
    "near_default": ("Sign: near default", formats.text),
    "highly_leveraged": ("Sign: high leverage", formats.text),
    "fallen": ("Sign: shares have fallen", formats.text),
    "volatile": ("Sign: volatile", formats.text),
    "harm_in_money": ("ΔCoVaR is ranked in money", formats.text),
    "leads_harm": ("Top quarter by ΔCoVaR", formats.text),
    "leads_srisk": ("Top quarter by SRISK", formats.text),
    "central": ("Top quarter by centrality", formats.text),
    "disagreement": ("Disagreement", formats.text),
    "status_before": ("Watchlist then", formats.text),
    "new": ("New", formats.text),
    "weight": ("Tail loss", formats.percent),
    "out_strength": ("Risk sent", formats.percent),
    "in_strength": ("Risk received", formats.percent),
    "month": ("Month after the shock", formats.whole),
    "lower": ("Band from", formats.number),
    "upper": ("Band to", formats.number),
    "loss_lower": ("Expected loss, band from", formats.money),
    "loss_upper": ("Expected loss, band to", formats.money),
    "weighted_probability": ("Default probability, mean by assets", formats.probability),
    "baseline_expected_loss": ("Expected loss before", formats.money),
    "worst_expected_loss": ("Expected loss at worst", formats.money),
    "volatility_ratio": ("Volatility, as a multiple of before", formats.number),
    "move": ("Move", formats.figures),
    "unit": ("Unit", formats.text),
    "standard_deviations": ("In standard deviations", formats.number),
    "shocked": ("Shocked", formats.text),
    "reason": ("Reason", formats.text),
}
IN_FIGURE_UNITS = ("value", "before", "change", "noise_lower", "noise_upper")


@dataclass(frozen=True)
class Sheet:
    name: str
    about: str
    table: pd.DataFrame


def workbook(briefing: Briefing) -> bytes:
    with late_import:
        import xlsxwriter

    buffer, simulated = io.BytesIO(), briefing.overview.simulated
    with xlsxwriter.Workbook(buffer, export.WORKBOOK_OPTIONS) as book:
        looks = {write: book.add_format({"num_format": f}) for write, f in NUMBER_FORMATS.items()}
        looks[formats.text] = book.add_format({"text_wrap": True, "valign": "top"})
        title = book.add_format({"bold": True, "font_size": 14, "font_color": style.ACCENT})
        heading = book.add_format({"bold": True, "bottom": 1, "text_wrap": True})
        for sheet in _sheets(briefing):
            page = book.add_worksheet(sheet.name)
            page.write(0, 0, f"{sheet.name}, {formats.day(briefing.overview.as_of)}", title)
            page.write_string(1, 0, f"{sheet.about} {export.SIMULATED * simulated}".strip())
            page.freeze_panes(FIRST_ROW, 1)
            _fill(page, sheet, looks, heading)
    return buffer.getvalue()


def _fill(page: Any, sheet: Sheet, looks: dict[formats.Format, Any], heading: Any) -> None:
    table, known = export.flat(sheet.table), formats.COLUMNS | COLUMNS
    if len(table) > export.SHEET_ROWS - FIRST_ROW:
        raise InputError(f"{sheet.name} has {len(table):,} rows, too many for a sheet.")
    # A table of several figures has a unit for each row.
    by_row = [HEADLINES[f].write if f else formats.figures for f in table.get("figure", ())]
    for position, (name, values) in enumerate(table.items()):
        label, write = known.get(str(name), (str(name), formats.text))
        if name == "figure":
            terms = HEADLINES if sheet.name == "Headline figures" else {}
            values = values.map(
                lambda f, terms=terms: (
                    sentences.capital(terms[f].term) if f in terms else f and formats.COLUMNS[f][0]
                )
            )
        elif sheet.name == "History" and name in HEADLINES:
            label, write = (
                sentences.capital(HEADLINES[str(name)].term),
                HEADLINES[str(name)].write,
            )
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        page.set_column(position, position, min(max(14, longest + 2), 110))
        page.write_string(FIRST_ROW - 1, position, label, heading)
        for row, cell in enumerate(export.cells(values)):
            look = looks.get(by_row[row] if by_row and name in IN_FIGURE_UNITS else write)
            put = page.write_string if isinstance(cell, str) else page.write
            put(FIRST_ROW + row, position, cell, look)


def _sheets(briefing: Briefing) -> Iterator[Sheet]:
    result, names, stress = briefing.overview, briefing.names, briefing.stress

    def named(table: pd.DataFrame) -> pd.DataFrame:
        table = export.flat(table).dropna(axis=1, how="all") if len(table) else export.flat(table)
        table.insert(1, "name", names[table["firm"]].to_numpy())
        return table

    said = [
        ("In short", sentences.overview(result, names)),
        *((sentences.since(result), s.text) for s in sentences.changes(result, names)),
        *(("Disagreement", s.text) for s in sentences.disagreements(result, names)),
        *(("Stress test", sentence) for sentence in briefing.stress_sentences),
        *(("Not shown", gap) for gap in result.gaps["gap"]),
        *(("Note", warning) for warning in briefing.warnings),
    ]
    yield Sheet("Summary", briefing.selection, pd.DataFrame(said, columns=["Topic", "Finding"]))
    units = f"{MONEY} 1% is 100 basis points."
    yield Sheet("Headline figures", f"The system against its own past. {units}", result.headlines)
    yield Sheet("Watchlist", sentences.RULE, named(result.watchlist))
    yield Sheet("Changes", "What is new at each firm, beyond the noise.", named(result.changes))
    yield Sheet("Firms", f"The most worrying first. {MONEY}", named(result.firms))
    yield Sheet("History", f"The headline figures by month. {units}", result.history)
    yield Sheet("Firms by month", f"Rank 1 is the riskiest. {MONEY}", result.firm_history)
    yield Sheet("Links", "The tail network, from the source of risk to its target.", result.edges)
    if stress is not None:
        bands = f"Bands hold 90% of bootstrap refits. {MONEY}"
        yield Sheet("Scenario", "Each variable's move, shocked or implied.", stress.scenario)
        yield Sheet("Stress by firm", f"Before and at its worst. {bands}", named(stress.summary))
        yield Sheet("Stress paths", f"Each firm by month. {bands}", stress.paths)
        yield Sheet("Stress on the system", f"Month -1 is before the shock. {bands}", stress.system)
    yield Sheet("Left out", "The selected firms that have no figures.", result.left_out)
    record = {"Format version": str(export.FORMAT_VERSION), **briefing.record(".xlsx")}
    about = pd.DataFrame(record.items(), columns=["Item", "Value"])
    yield Sheet("About", "What this briefing rests on.", about)
