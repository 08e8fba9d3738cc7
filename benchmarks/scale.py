"""Two workers against one, and a thousand firms against a hundred.

    python benchmarks/scale.py DATA_FOLDER

The exit status is 1 if the workers change a result.
"""

import statistics
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from common import load, measure, print_table, seconds

import sysrisk
from tests.comparing import assert_identical

ROUNDS, DAYS = 7, 20 * 252
COMMANDS = {
    "ΔCoVaR": ["covar", "--table", "summary"],
    "Granger history, monthly": ["network", "--kind", "granger", "--table", "history"],
    "Tail history, yearly": ["network", "--kind", "tail", "--step", "252", "--table", "history"],
}


def market(firms: int) -> dict[str, pd.DataFrame]:
    """Fat-tailed returns on a market and ten sectors, with volatility that comes and goes."""
    random, dates = (
        np.random.default_rng(1),
        pd.bdate_range("2000-01-03", periods=DAYS, name="date"),
    )
    unrest = pd.Series(random.normal(size=DAYS)).ewm(alpha=0.02).mean().to_numpy()
    factors = random.standard_t(5, (DAYS, 11))
    common = (
        factors[:, :1] * random.uniform(0.5, 1.5, firms)
        + 0.5 * factors[:, 1 + np.arange(firms) % 10]
    )
    returns = 0.008 * np.exp(3 * unrest)[:, None] * (common + random.standard_t(4, (DAYS, firms)))
    prices = pd.DataFrame(100 * np.exp(returns.cumsum(axis=0)), dates).add_prefix("F")
    states = (
        pd.DataFrame(random.normal(size=(DAYS, 5)), dates).add_prefix("S").assign(UNREST=unrest)
    )
    return {"prices": prices, "caps": prices * random.lognormal(size=firms), "states": states}


def _busy(_: object) -> float:
    return seconds(lambda: sum(range(30_000_000)))


def workers(folder: Path) -> None:
    us100, large, rows = load(folder, "us100"), sysrisk.load(**market(1000)), []
    analyses = {
        "Tail history of `us100`": partial(sysrisk.risk_network, us100),
        "Tail history of `us`": partial(sysrisk.risk_network, load(folder, "us")),
        "Tail history of 1,000 firms, yearly": partial(sysrisk.risk_network, large, step=252),
        "Granger history of 1,000 firms, yearly": partial(
            sysrisk.risk_network, large, kind="granger", step=252
        ),
    }
    for name, analysis in analyses.items():
        assert_identical(analysis(workers=2), analysis(workers=1))
        rounds = [
            [seconds(partial(analysis, workers=count)) for count in (1, 2)]
            for _ in range(3 if "1,000" in name else ROUNDS)
        ]
        one, two = np.median(rounds, axis=0)
        rows.append([name, f"{one:.2f} s", f"{two:.2f} s", f"{one / two:.2f}×"])
    print_table(["Work", "One worker", "Two", "Ratio"], rows)
    with ProcessPoolExecutor(2) as pool:
        gains = [2 * _busy(0) / max(pool.map(_busy, range(2))) for _ in range(ROUNDS)]
    print(f"Two unrelated processes gain {statistics.median(gains):.2f}× on this machine.")


def cost(command: list[str], folder: str) -> tuple[float, float]:
    """Seconds and GiB of a whole command with an empty cache."""
    with tempfile.TemporaryDirectory() as home:
        return measure(["-m", "sysrisk", command[0], folder, *command[1:]], home)


def write_market(firms: int, folder: str) -> None:
    for role, table in market(firms).items():
        table.to_parquet(Path(folder, f"{role}.parquet"))


def growth() -> None:
    costs = []
    for firms in (100, 1000):
        with tempfile.TemporaryDirectory() as folder:
            # In another process, since a command's peak starts from its parent's.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(write_market, firms, folder).result()
            costs.append([cost(command, folder) for command in COMMANDS.values()])
    rows = [
        [name, f"{t:.1f} s", f"{T:.1f} s", f"{T / t:.0f}×", f"{m:.2f} GiB", f"{M:.2f} GiB"]
        for name, (t, m), (T, M) in zip(COMMANDS, *costs, strict=True)
    ]
    print_table(["Work", "100 firms", "1,000", "Growth", "Memory, 100", "1,000"], rows)


if __name__ == "__main__":
    growth()
    workers(Path(sys.argv[1]))
