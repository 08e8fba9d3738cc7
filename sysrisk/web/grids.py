"""Sortable tables. Every column is a declared figure."""

from dataclasses import dataclass
from typing import Any

import dash_ag_grid as dag
import pandas as pd

from sysrisk.core.figures import Figure, Figures
from sysrisk.present import formats
from sysrisk.present.export import flat

ROW_HEIGHT = 32
LEAST_WIDTHS = {"name": 150, "segment": 150, "observations": 100}
LEAST_WIDTHS |= dict.fromkeys(("rank", "mean_rank", "best_rank", "worst_rank"), 62)


class Column:
    """For one that needs a heading of its own, or options of AG Grid's."""

    def __init__(self, name: str, heading: str | None = None, **options: Any) -> None:
        self.name, self.heading, self.options = name, heading, options

    def definition(self, figure: Figure) -> dict[str, Any]:
        """It sorts by the value, and shows the text that is sent beside it."""
        numeric = {"type": "rightAligned", "sortingOrder": ["desc", "asc"]}
        return {
            "field": self.name,
            "headerName": self.heading or figure.label,
            "valueFormatter": {"function": f"params.data.{self.name}_text"},
            "cellDataType": False,
            "flex": 2 if self.name in ("name", "segment") else 1,
            "minWidth": LEAST_WIDTHS.get(self.name, 84),
            **({} if figure.write.is_text else numeric),
            **self.options,
        }


@dataclass(frozen=True)
class Listing:
    columns: list[dict[str, Any]]
    rows: list[dict[str, Any]]


def listing(table: pd.DataFrame, figures: Figures, *columns: str | Column) -> Listing:
    """A column that is not declared, or not in the table, raises KeyError."""
    shown = [Column(column) if isinstance(column, str) else column for column in columns]
    table, cells = flat(table), {}
    for name in (column.name for column in shown):
        cells[name] = [None if pd.isna(value) else value for value in table[name].tolist()]
        cells[f"{name}_text"] = formats.column_text(table[name], figures[name].write).tolist()
    rows = [dict(zip(cells, values, strict=True)) for values in zip(*cells.values(), strict=True)]
    return Listing([column.definition(figures[column.name]) for column in shown], rows)


def interval(name: str = "interval", width: int = 120) -> Column:
    """Text that reads as a number."""
    return Column(name, sortable=False, minWidth=width, type="rightAligned")


def grid(name: str, height: int | None, options: dict[str, Any]) -> dag.AgGrid:
    """With a `height`, it scrolls, and draws only the rows in sight."""
    return dag.AgGrid(
        id=name,
        columnDefs=[],
        rowData=[],
        defaultColDef={"resizable": False, "wrapHeaderText": True, "autoHeaderHeight": True},
        dashGridOptions={
            "rowHeight": ROW_HEIGHT,
            "animateRows": False,
            "enableCellTextSelection": True,
            "suppressMovableColumns": True,
            # Arrow keys move inside a grid, so Tab need not visit every cell to get past it.
            "tabToNextCell": {"function": "false"},
            "tabToNextHeader": {"function": "false"},
            "domLayout": "normal" if height else "autoHeight",
            **options,
        },
        style={"height": height},
    )
