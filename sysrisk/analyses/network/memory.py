"""The memory that a network needs. The sizes are in bytes, and benchmarks/memory.py checks them."""

from sysrisk.analyses.network import qap
from sysrisk.analyses.network.graph import Network
from sysrisk.analyses.network.market import MarketNetwork
from sysrisk.core import limits, work
from sysrisk.core.resampling import SAMPLED_ROW_BYTES
from sysrisk.core.words import counted
from sysrisk.dataset.dataset import Dataset

PAIR, LAGGED_RETURN, PAIR_AND_STEP = 130, 50, 24
KEPT_PAIR, WINDOW, WINDOW_AND_FIRM, WINDOW_AND_FLOW = 50, 4000, 300, 80
QAP = 16 * qap.CELLS_AT_ONCE
DRAWS_AT_ONCE = 5


def _dates(network: Network) -> int:
    if not isinstance(network, MarketNetwork):
        return 0
    dates = len(network.panel.dates)
    return min(network.windows.size or dates, dates)


def _one_graph(network: Network, firms: int) -> int:
    settings, dates = network.settings, _dates(network)
    lags = 1 if settings.kind == "tail" else settings.lags or 1
    # A VAR with more coefficients than dates is never fitted.
    steps = settings.forecast_steps * (settings.kind == "spillover" and firms * lags < dates)
    return firms**2 * (PAIR + PAIR_AND_STEP * steps) + LAGGED_RETURN * dates * firms * lags


def require_memory(
    data: Dataset,
    network: Network,
    workers: int | None = 1,
    *,
    windows: int = 0,
    graphs: int = 0,
    draws: int = 0,
) -> None:
    """For a history of so many `windows`, for so many `graphs` kept whole, and for `draws`."""
    firms, segments = len(data.firms), data.firms["segment"].nunique()
    draws *= isinstance(network, MarketNetwork)
    threads = work.threads(workers, max(windows, graphs, draws // DRAWS_AT_ONCE))
    settings = network.settings
    smaller = ["fewer firms", *["a shorter window"] * bool(_dates(network))]
    smaller += ["fewer lags"] * ((settings.lags or 1) > 1)
    smaller += ["fewer forecast steps"] * (settings.kind == "spillover")
    smaller += ["fewer workers"] * (threads > 1)
    each_window = WINDOW + WINDOW_AND_FIRM * firms + WINDOW_AND_FLOW * segments**2
    limits.require_memory(
        f"A network of {counted(firms, 'firm')}",
        (threads * _one_graph(network, firms), smaller),
        (windows * each_window, ["a larger step", "a shorter range", "fewer firms"]),
        (
            graphs * KEPT_PAIR * firms**2 + bool(graphs) * threads * QAP,
            ["fewer periods", "fewer firms"],
        ),
        (
            draws * (SAMPLED_ROW_BYTES * _dates(network) + 2 * firms**2 / DRAWS_AT_ONCE),
            ["fewer bootstrap samples", "fewer firms"],
        ),
    )
