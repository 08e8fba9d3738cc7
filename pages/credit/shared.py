"""The task and the controls that the Default risk page's tabs share."""

from typing import Any

from sysrisk.analyses.credit.analysis import default_risk
from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.web import controls
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

DEBTS = ["short_term_debt", "long_term_debt"]
TABLES = {
    "firms": "Firms",
    "series": "Firms by month",
    "history": "The system by month",
    "garch": "GARCH fits",
}


def task(view: View) -> Task:
    return Task(default_risk, view.data, view.settings(CreditSettings))


def merton_settings(view: View) -> dict[str, Any]:
    """The barrier's share has no effect where all debt is split by term."""
    sheets = view.everything.table("balance_sheets")
    all_split = sheets is not None and sheets.reindex(columns=DEBTS).notna().all(axis=None)
    names = ["rate", "horizon", *["barrier_share"] * (not all_split), "reporting_lag"]
    return {name: controls.setting(view, CreditSettings, name) for name in names}
