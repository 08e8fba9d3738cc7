"""The demo's description."""

import tomllib
from dataclasses import dataclass

import pandas as pd

from sysrisk.core import resources


@dataclass(frozen=True)
class Plan:
    seed: int
    dates: pd.DatetimeIndex
    firms: pd.DataFrame
    crises: pd.DataFrame
    hub: str
    creditors: list[str]
    giant: str
    weak: str
    failure: str
    failure_date: pd.Timestamp
    late: str
    listing_date: pd.Timestamp


def read_plan() -> Plan:
    plan = tomllib.loads((resources.folder("data") / "demo.toml").read_text(encoding="utf-8"))
    firms = pd.DataFrame(
        [[*firm, segment] for segment, members in plan["segments"].items() for firm in members],
        columns=["firm", "name", "cap", "leverage", "beta", "segment"],
    )
    return Plan(
        seed=plan["seed"],
        dates=pd.bdate_range(plan["start"], plan["end"], name="date"),
        firms=firms.set_index("firm"),
        crises=pd.DataFrame(plan["crises"]).astype({"start": "M8[ns]", "end": "M8[ns]"}),
        hub=plan["hub"],
        creditors=plan["creditors"],
        giant=plan["giant"],
        weak=plan["weak"],
        failure=plan["failure"]["firm"],
        failure_date=pd.Timestamp(plan["failure"]["date"]),
        late=plan["late_listing"]["firm"],
        listing_date=pd.Timestamp(plan["late_listing"]["date"]),
    )
