"""The Data page's panels on findings, firms and the store."""

from collections import Counter
from typing import Any
from urllib.parse import urlencode

import pandas as pd
from dash import html

from sysrisk.dataset import repairs, store
from sysrisk.dataset.checks.findings import KINDS
from sysrisk.dataset.contents import Finding
from sysrisk.dataset.roles import NO_SEGMENT
from sysrisk.present import formats
from sysrisk.web.controls import data_attributes
from sysrisk.web.parts import plain_table

from .cells import Rows, button


def finding_rows(
    found: list[Finding], accepted: set[str], chosen: Finding | None, editable: bool
) -> Rows:
    return [
        {
            "id": finding.key,
            "repair": {
                "value": finding.key in accepted,
                "text": repairs.described(finding),
                "act": {"action": "accept", "key": finding.key} if editable else None,
            },
            "date": formats.day(finding.date),
            "message": {"text": finding.message, "set": {"finding": finding.key}},
            "chosen": finding is chosen,
        }
        for finding in found
    ]


def kind_list(found: list[Finding], accepted: set[str], shown: str, editable: bool) -> list[Any]:
    counts = Counter(finding.kind for finding in found)
    offered = Counter(finding.kind for finding in found if finding.action)
    done = Counter(finding.kind for finding in found if finding.key in accepted)

    def toggle(kind: str, open_: int) -> html.Button | None:
        label = ("Accept" if open_ else "Undo") + ("" if kind else " all repairs")
        given = {"kind": kind, "value": "true" if open_ else ""}
        return button(label, "accept", "link" if kind else "button", **given) if editable else None

    items = [
        html.Li(
            [
                html.Button(
                    [
                        f"{count:,} {KINDS[kind][count > 1]}",
                        html.Small(
                            f"{done[kind]:,} repaired" if offered[kind] else "no repair on offer"
                        ),
                    ],
                    className="kind",
                    **data_attributes(set="kind", to=kind),
                ),
                toggle(kind, offered[kind] - done[kind]) if offered[kind] else None,
            ],
            className="chosen" if kind == shown else "",
        )
        for kind, count in counts.items()
    ]
    everything = toggle("", offered.total() - done.total()) if offered else None
    return [html.Ul(items), everything]


def firm_rows(firms: pd.DataFrame, editable: bool) -> Rows:
    def control(firm: str, key: str, value: str, unset: str) -> dict[str, Any]:
        if not editable:
            return {"text": value}
        action = {"action": "label", "firm": firm, "key": key}
        label = f"{key.capitalize()} of {firm}"
        shown = "" if value == unset else value
        return {"value": shown, "unset": unset, "act": action, "label": label, "list": f"{key}s"}

    return [
        {
            "id": firm,
            "firm": firm,
            "name": control(firm, "name", name, firm),
            "segment": control(firm, "segment", segment, NO_SEGMENT),
        }
        for firm, name, segment in firms[["name", "segment"]].itertuples()
    ]


def stored_table(names: list[str], shown: str) -> Any:
    def actions(name: str) -> html.Div:
        query = urlencode({"data": name})
        return html.Div(
            [
                html.A("Export", href=f"_data/export.zip?{query}", className="link"),
                html.A("Mapping", href=f"_data/mapping.json?{query}", className="link"),
                button("Rename", "rename", "link", name=name),
                button("Delete", "delete", "link", name=name),
            ],
            className="actions",
        )

    rows = [
        [
            html.B(f"{row['name']} (open)")
            if row["name"] == shown
            else html.Button(
                row["name"], className="link name", **data_attributes(open=row["name"])
            ),
            row["firms"],
            row["first"] and f"{row['first']} to {row['last']}",
            row["roles"],
            row["repairs"],
            row["saved"],
            actions(row["name"]),
        ]
        for row in store.overview(names)
    ]
    if not rows:
        return html.P("Nothing is stored yet. Drop files above, and save them.", className="aside")
    return plain_table(("Name", "Firms", "Dates", "Roles", "Repairs", "Saved", ""), rows)
