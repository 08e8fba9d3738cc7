"""What the browser needs to answer a slider by itself. `assets/stress/stress.js` reads it."""

import base64
import math
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.analyses.stress import charts, paths, scenario
from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.analyses.stress.model import StressModel
from sysrisk.analyses.stress.settings import StressSettings
from sysrisk.core.arrays import Floats
from sysrisk.present.charts import style
from sysrisk.present.charts.style import Palette

REACH = 6  # a slider's half-length, in monthly standard deviations
LEAST_MARKET_REACH = 40
# With more bootstrap figures than this, the charts wait for the server instead.
MOST_NUMBERS = 4_000_000


def fits_in_browser(model: StressModel) -> bool:
    return model.draws.size <= MOST_NUMBERS


def _packed(values: Floats) -> str:
    return base64.b64encode(values.astype("<f4").tobytes()).decode()


def _slider(name: str, variable: pd.Series, is_market: bool) -> dict[str, Any]:
    percent = variable["unit"] == "percent"
    reach = max(REACH * variable["std"] * (100 if percent else 1), LEAST_MARKET_REACH * is_market)
    # Rounded up to one significant figure; a price cannot lose everything.
    unit = 10.0 ** math.floor(math.log10(reach))
    high = float(f"{math.ceil(reach / unit) * unit:.1g}")
    return {
        "name": name,
        "percent": percent,
        "std": variable["std"],
        "min": max(-high, -90.0) if percent else -high,
        "max": high,
        "step": float(f"1e{math.floor(math.log10(reach / 20))}"),
        "hint": f"{name} enters the model as its monthly {variable['transform']}",
    }


def _by_importance(model: StressModel) -> list[int]:
    """The market first, and then by how far one standard deviation moves the system's assets."""
    effects = model.macro.variables["effect"].abs().to_numpy()
    return [0, *(np.argsort(-effects[1:], kind="stable") + 1).tolist()]


def model_of(
    model: StressModel, settings: StressSettings, palette: Palette, highlighted: list[str]
) -> dict[str, Any]:
    firms, columns = list(model.baseline.index), model.columns
    variables = model.macro.variables.iterrows()
    found = {
        "variables": [_slider(str(name), row, at == 0) for at, (name, row) in enumerate(variables)],
        "order": _by_importance(model),
        "correlation": model.factors.correlation.to_numpy().tolist(),
    }
    if not fits_in_browser(model):
        return found
    by_main_factor = settings.transmission == "main-factor"
    loadings = model.factors.loadings.to_numpy()
    return found | {
        "loadings": (scenario.main_loadings(loadings) if by_main_factor else loadings).tolist(),
        "byMainFactor": by_main_factor,
        "firms": firms,
        "labels": [palette.label(firm) for firm in firms],
        "colours": palette.marks(firms, highlighted, style.MUTED),
        "before": columns["distance_to_default"].ravel().tolist(),
        "spread": (columns["asset_volatility"].ravel() * settings.horizon**0.5).tolist(),
        "assets": (columns["assets"] * columns["counted"]).ravel().tolist(),
        "rise": paths.volatility_response(model, settings).tolist(),
        "mostRise": paths.VOLATILITY_LIMIT,
        "band": paths.BAND,
        "ranked": charts.RANKED,
        "slopes": _packed(np.concatenate([model.responses[None], model.draws])),
    }


def scenario_of(model: StressModel, result: StressResult) -> dict[str, Any]:
    moves = result.scenario
    z = moves["standard_deviations"][moves["shocked"]]
    effects = scenario.transmission(
        model.macro, model.factors, z.index, result.settings.transmission
    )
    return {
        "values": (moves["move"] * np.where(moves["unit"] == "fraction", 100, 1)).tolist(),
        "set": np.flatnonzero(moves["shocked"]).tolist(),
        "move": (effects @ z.to_numpy()).tolist(),
    }
