"""The briefing as a workbook: a titled sheet for each table, with real numbers and dates."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import pandas as pd

from sysrisk.analyses.overview import sentences
from sysrisk.analyses.overview.figures import FIGURES, HEADLINES
from sysrisk.analyses.stress.figures import FIGURES as STRESS_FIGURES
from sysrisk.briefing.content import Briefing
from sysrisk.core.errors import InputError
from sysrisk.core.figures import Figure, Figures, Format
from sysrisk.core.resources import late_import
from sysrisk.present import export, formats
from sysrisk.present.charts import style

FIRST_ROW = 3
MONEY = "Money is in the data's own unit."
# The headings are part of the workbook's format, in which this one is "Score".
STRESSED = STRESS_FIGURES | {"score": replace(STRESS_FIGURES["score"], label="Score")}
IN_FIGURE_UNITS = ("value", "before", "change", "noise_lower", "noise_upper")


@dataclass(frozen=True)
class Sheet:
    name: str
    about: str
    table: pd.DataFrame
    figures: Figures = field(default_factory=FIGURES.copy)


def workbook(briefing: Briefing) -> bytes:
    with late_import:
        import xlsxwriter

    buffer, simulated = io.BytesIO(), briefing.overview.simulated
    with xlsxwriter.Workbook(buffer, export.WORKBOOK_OPTIONS) as book:

        @cache
        def look_of(write: Format) -> Any:
            if write.is_text:
                return book.add_format({"text_wrap": True, "valign": "top"})
            return book.add_format({"num_format": write.in_workbook}) if write.in_workbook else None

        title = book.add_format({"bold": True, "font_size": 14, "font_color": style.ACCENT})
        heading = book.add_format({"bold": True, "bottom": 1, "text_wrap": True})
        for sheet in _sheets(briefing):
            page = book.add_worksheet(sheet.name)
            page.write(0, 0, f"{sheet.name}, {formats.day(briefing.overview.as_of)}", title)
            page.write_string(1, 0, f"{sheet.about} {export.SIMULATED * simulated}".strip())
            page.freeze_panes(FIRST_ROW, 1)
            _fill(page, sheet, look_of, heading)
    return buffer.getvalue()


def _fill(page: Any, sheet: Sheet, look_of: Callable[[Format], Any], heading: Any) -> None:
    table = export.flat(sheet.table)
    if len(table) > export.SHEET_ROWS - FIRST_ROW:
        raise InputError(f"{sheet.name} has {len(table):,} rows, too many for a sheet.")
    # A table of several figures has a unit for each row.
    by_row = [FIGURES[name or "value"].write for name in table.get("figure", ())]
    for position, (name, values) in enumerate(table.items()):
        column = sheet.figures[str(name)]
        if name == "figure":
            values = values.map(lambda code: code and sheet.figures[code].label)
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        page.set_column(position, position, min(max(14, longest + 2), 110))
        page.write_string(FIRST_ROW - 1, position, column.label, heading)
        for row, cell in enumerate(export.cells(values)):
            look = look_of(by_row[row] if by_row and name in IN_FIGURE_UNITS else column.write)
            put = page.write_string if isinstance(cell, str) else page.write
            put(FIRST_ROW + row, position, cell, look)


def _sheets(briefing: Briefing) -> Iterator[Sheet]:
    result, names, stress = briefing.overview, briefing.names, briefing.stress

    def named(table: pd.DataFrame) -> pd.DataFrame:
        table = export.flat(table).dropna(axis=1, how="all") if len(table) else export.flat(table)
        table.insert(1, "name", names[table["firm"]].to_numpy())
        return table

    said = [
        ("In short", sentences.overview(result)),
        *((sentences.since(result), s.text) for s in sentences.changes(result)),
        *(("Disagreement", s.text) for s in sentences.disagreements(result)),
        *(("Stress test", sentence) for sentence in briefing.stress_sentences),
        *(("Not shown", gap) for gap in result.gaps["gap"]),
        *(("Note", warning) for warning in briefing.warnings),
    ]
    yield _prose("Summary", briefing.selection, said, "Topic", "Finding")
    system = FIGURES | {
        name: replace(FIGURES[name], label=sentences.capital(h.term))
        for name, h in HEADLINES.items()
    }
    units = f"{MONEY} 1% is 100 basis points."
    yield Sheet(
        "Headline figures", f"The system against its own past. {units}", result.headlines, system
    )
    yield Sheet("Watchlist", sentences.RULE, named(result.watchlist))
    yield Sheet("Changes", "What is new at each firm, beyond the noise.", named(result.changes))
    yield Sheet("Firms", f"The most worrying first. {MONEY}", named(result.firms))
    yield Sheet("History", f"The headline figures by month. {units}", result.history, system)
    yield Sheet("Firms by month", f"Rank 1 is the riskiest. {MONEY}", result.firm_history)
    yield Sheet("Links", "The tail network, from the source of risk to its target.", result.edges)
    if stress is not None:
        bands = f"Bands hold 90% of bootstrap refits. {MONEY}"
        yield Sheet(
            "Scenario", "Each variable's move, shocked or implied.", stress.scenario, STRESSED
        )
        yield Sheet(
            "Stress by firm", f"Before and at its worst. {bands}", named(stress.summary), STRESSED
        )
        yield Sheet("Stress paths", f"Each firm by month. {bands}", stress.paths, STRESSED)
        about = f"Month -1 is before the shock. {bands}"
        yield Sheet("Stress on the system", about, stress.system, STRESSED)
    yield Sheet("Left out", "The selected firms that have no figures.", result.left_out)
    record = {"Format version": str(export.FORMAT_VERSION), **briefing.record(".xlsx")}
    yield _prose("About", "What this briefing rests on.", list(record.items()), "Item", "Value")


def _prose(name: str, about: str, rows: list[tuple[str, str]], *headings: str) -> Sheet:
    return Sheet(
        name, about, pd.DataFrame(rows, columns=headings), {h: Figure(h) for h in headings}
    )
