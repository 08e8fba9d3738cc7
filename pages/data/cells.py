"""The grids and controls that the Data page's panels are made of."""

from collections.abc import Iterable
from typing import Any

import dash_ag_grid as dag
from dash import html

from sysrisk.web.controls import data_attributes
from sysrisk.web.grids import ROW_HEIGHT

Rows = list[dict[str, Any]]


def worded(key: str) -> str:
    return "CDS" if key == "cds" else key.replace("_", " ").replace("-", " ").capitalize()


def _options(keys: Iterable[str]) -> list[list[str]]:
    return [[key, worded(key)] for key in keys]


def grid(name: str, *columns: dict[str, Any], **options: Any) -> dag.AgGrid:
    """Its cells hold plain form controls, which Tab reaches since the cells take no focus."""
    return dag.AgGrid(
        id=name,
        columnDefs=list(columns),
        rowData=[],
        getRowId="params.data.id",
        rowClassRules={"chosen": "params.data.chosen", "faulty": "params.data.faulty"},
        defaultColDef={
            "resizable": False,
            "sortable": False,
            "cellDataType": False,
            "suppressKeyboardEvent": {"function": "true"},
        },
        dashGridOptions={
            "rowHeight": ROW_HEIGHT,
            "headerHeight": ROW_HEIGHT,
            "animateRows": False,
            "suppressCellFocus": True,
            "suppressMovableColumns": True,
            "suppressScrollOnNewData": True,
            "suppressNoRowsOverlay": True,
            **options,
        },
        style={"height": None},
        className="sheet",
    )


def cell(field: str, heading: str, renderer: str = "", **options: Any) -> dict[str, Any]:
    """A column. With a renderer from `assets/data/data.js`, each value describes its control."""
    shown = {"cellRenderer": renderer} if renderer else {"tooltipField": field}
    return {"field": field, "headerName": heading, **shown, **options}


def pick(options: Iterable[str], field: str, heading: str, **column: Any) -> dict[str, Any]:
    return cell(field, heading, "Pick", cellRendererParams={"options": _options(options)}, **column)


def button(label: str, action: str, look: str = "button", **given: str) -> html.Button:
    return html.Button(label, className=look, **data_attributes(act=action, **given))
