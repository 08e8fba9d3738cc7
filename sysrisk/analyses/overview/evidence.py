"""What the other analyses and the share prices say on one date."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.analyses.credit.analysis import CreditResult, default_risk
from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.analyses.measures.analysis import MeasuresResult, risk_measures
from sysrisk.analyses.measures.settings import MeasureSettings
from sysrisk.analyses.network.analysis import NetworkResult, risk_network
from sysrisk.analyses.network.settings import NetworkSettings
from sysrisk.analyses.overview.settings import OverviewSettings
from sysrisk.core.errors import InputError
from sysrisk.core.result import Result
from sysrisk.core.settings import Settings
from sysrisk.core.words import listing
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset, has_role, with_log_returns
from sysrisk.dataset.panel import Panel

MEASURED = ["var", "delta_covar", "money_delta_covar", "srisk", "leverage"]
LINKED = ["centrality", "out_strength", "in_strength"]
VALUED = ["distance_to_default", "default_probability"]
LEAST_RETURNS = 12
# What each role would add.
WOULD_ADD = {
    "caps": "market caps (caps.csv)",
    "balance_sheets": "balance sheets (balance_sheets.csv)",
}


@dataclass(frozen=True)
class Evidence:
    """An analysis that cannot be run is None, and `gaps` says why."""

    panel: Panel
    measures: MeasuresResult | None
    network: NetworkResult | None
    credit: CreditResult | None
    gaps: list[str]

    @classmethod
    def of(
        cls, data: Dataset, settings: OverviewSettings, history: bool, workers: int | None
    ) -> "Evidence":
        panel, gaps = Panel.of(with_log_returns(data, settings.returns), calendar.DAILY), []
        # Raises for a frequency that the data lack, which `tried` would turn into a mere gap.
        calendar.choose_frequency(data.dates, settings.frequency, calendar.DAILY)

        def tried(name: str, analysis: Callable[..., Any], own: Settings, **how: Any) -> Any:
            try:
                return analysis(data, own, **how)
            except InputError as error:
                gaps.append(f"{name} cannot be computed. {error}")
                return None

        rolling = {"history": history, "workers": workers}
        measured, valued = MeasureSettings.taken_from(settings), CreditSettings.taken_from(settings)
        linked = replace(NetworkSettings.taken_from(settings), kind="tail")
        measures = tried("ΔCoVaR", risk_measures, measured, **rolling)
        network = tried("The tail network", risk_network, linked, **rolling)
        if missing := listing(what for role, what in WOULD_ADD.items() if not has_role(data, role)):
            gaps.append(
                f"With {missing}, this would also show each firm's distance to default, its "
                "leverage and the capital it would lack in a crisis (SRISK)"
                + ("." if has_role(data, "caps") else ", and size would count in its harm.")
            )
        credit = None if missing else tried("Distance to default", default_risk, valued)
        return cls(panel, measures, network, credit, gaps)

    @property
    def date(self) -> pd.Timestamp:
        return self.panel.dates[-1]

    def firms(self) -> pd.DataFrame:
        """The firms that trade on the date, and those valued through a parent."""
        trading = self.panel.last_quotes(self.date).keys() - self.panel.stopped(self.date).keys()
        valued = () if self.credit is None else self.credit.firms.index
        everyone = self.panel.data.firms.index
        index = everyone[everyone.isin([*trading, *valued])]
        tables = [
            columns_of(self.measures, "firms", MEASURED),
            columns_of(self.network, "nodes", LINKED),
            columns_of(self.credit, "firms", VALUED),
            price_signs(self.panel),
        ]
        return pd.concat([table.reindex(index) for table in tables], axis=1)

    def firm_history(self) -> pd.DataFrame:
        keys = ["date", "firm"]
        parts = [
            columns_of(self.measures, "firm_history", [*keys, *MEASURED]),
            columns_of(self.network, "node_history", [*keys, *LINKED]),
            columns_of(self.credit, "series", [*keys, *VALUED]),
        ]
        kinds = {"date": "datetime64[ns]", "firm": "str"}
        joined = pd.concat([part.astype(kinds).set_index(keys) for part in parts], axis=1)
        return joined.reset_index().sort_values("date", kind="stable", ignore_index=True)

    def system(self) -> dict[str, tuple[pd.Series, pd.Series]]:
        """Each figure's history up to the date, and the number of firms behind it."""
        found = {}
        if self.measures is not None:
            history = self.measures.history
            own_risk = self.measures.firm_history.groupby("date")["var"].mean()
            found["var"] = own_risk, history["firms"]
            for name in ("delta_covar", "absorption_ratio"):
                found[name] = history[name], history["firms"]
            found["srisk"] = history["srisk"], history["firms_with_srisk"]
        for result, name in (
            (self.network, "total_strength"),
            (self.credit, "distance_to_default"),
        ):
            if result is not None:
                found[name] = result.history[name], result.history["firms"]
        return {
            name: (values.dropna(), firms)
            for name, (values, firms) in found.items()
            if pd.notna(values.get(self.date))
        }


def columns_of(result: Result[Any] | None, table: str, columns: list[str]) -> pd.DataFrame:
    if result is None:
        return pd.DataFrame(columns=columns, dtype=float)
    return result.tables[table][columns]


def price_signs(panel: Panel) -> pd.DataFrame:
    """The fall from the last year's highest price, and the last quarter's yearly volatility."""
    year = panel.levels.loc[panel.dates[-1] - pd.DateOffset(years=1) :]
    per_year = panel.frequency.per_year
    recent = panel.returns.iloc[-max(per_year // 4, LEAST_RETURNS) :]
    volatility = recent.std().where(recent.count() >= LEAST_RETURNS) * np.sqrt(per_year)
    return pd.DataFrame({"fall": 1 - year.ffill().iloc[-1] / year.max(), "volatility": volatility})
