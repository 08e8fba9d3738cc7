"""The quantile solver against R's quantreg, on the tail network's real 252-day windows.

    python benchmarks/solver.py DATA_FOLDER

DATA_FOLDER holds us/Example_Large.xlsx and us100/*.csv; docs/performance.md names their sources.
Both sides solve the same problems on one core. The exit status is 1 if the objectives differ.
"""

import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import sysrisk
from sysrisk.arrays import Floats
from sysrisk.dataset import calendar
from sysrisk.dataset.panel import Panel
from sysrisk.dataset.states import lagged_states
from sysrisk.dataset.windows import Windows
from sysrisk.network.tail import DAILY_PENALTY, scaled_states
from sysrisk.quantile.regression import fit_quantile

QUANTILE = 0.05
METHODS = ("br", "fn", "lasso")
ROUNDS = 3
Problem = tuple[Floats, int]  # the design, and how many of its first columns are targets


def data_sets(folder: Path) -> Iterator[tuple[str, sysrisk.Dataset, int]]:
    """Name, data, and the months between the windows sampled."""
    yield "us", sysrisk.load(folder / "us" / "Example_Large.xlsx"), 3
    table = pd.read_csv(next((folder / "us100").glob("*.csv")), index_col=0)
    yield "us100", sysrisk.load(returns=table.iloc[:, :100], states=table.iloc[:, 100:]), 18


def problems(data: sysrisk.Dataset, every: int) -> list[Problem]:
    panel = Panel.of(data, calendar.DAILY)
    windows, states = Windows(panel, None), lagged_states(panel, None, None).to_numpy()
    found = []
    for date in windows.ends(None)[1::every]:
        window = windows.at(date)
        scaled = scaled_states(window.returns, states[window.rows])
        found.append((np.column_stack([window.returns, scaled]), len(window.firms)))
    return found


def run_ours(windows: list[Problem]) -> tuple[float, Floats, int]:
    """Seconds, objectives and fallbacks. The time includes scaling and the optimality check."""
    started = time.perf_counter()
    fits = [fit_quantile(x, x[:, :k], QUANTILE, DAILY_PENALTY, np.arange(k)) for x, k in windows]
    seconds = time.perf_counter() - started
    objectives = []
    for (x, k), fit in zip(windows, fits, strict=True):
        u = x[:, :k] - fit.predict(x)
        loss = (u * (QUANTILE - (u < 0))).mean(axis=0)
        objectives.append(loss + DAILY_PENALTY * np.abs(fit.slopes).sum(axis=1))
    return seconds, np.concatenate(objectives), sum(fit.fallbacks for fit in fits)


def run_quantreg(windows: list[Problem], method: str) -> tuple[float, Floats]:
    with tempfile.TemporaryDirectory() as name:
        rows = []
        for number, (x, targets) in enumerate(windows):
            x.tofile(Path(name, f"{number}.bin"))
            rows.append((f"{number}.bin", *x.shape, targets, QUANTILE, DAILY_PENALTY))
        columns = ["file", "rows", "columns", "targets", "quantile", "penalty"]
        pd.DataFrame(rows, columns=columns).to_csv(Path(name, "windows.csv"), index=False)
        script = Path(__file__).with_name("quantreg.R")
        printed = subprocess.check_output(["Rscript", script, name, method], text=True)
    seconds, *objectives = map(float, printed.split())
    return seconds, np.array(objectives)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    if not shutil.which("Rscript"):
        sys.exit("This needs R with quantreg; on Debian, install r-cran-quantreg.")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

    started = time.perf_counter()
    fit_quantile(np.eye(3), np.arange(3.0), QUANTILE)
    print(f"Compiling or loading the solver: {time.perf_counter() - started:.1f} s\n")
    print(
        "| Data | Fits | sysrisk | quantreg | Its time | Ratio | Its objective over ours, less 1 |"
    )
    print("|---|---|---|---|---|---|---|")
    equal, fallbacks = True, 0
    for name, data, every in data_sets(folder):
        windows = problems(data, every)
        for method in METHODS:
            # The sides take turns, so that a busy spell on the machine hits both.
            rounds = [(run_ours(windows), run_quantreg(windows, method)) for _ in range(ROUNDS)]
            (_, ours, failed), (_, theirs) = rounds[0]
            our_time, their_time = (min(r[side][0] for r in rounds) / len(ours) for side in (0, 1))
            excess = theirs / ours - 1
            # Only the simplex is exact; the interior-point methods stop a little short.
            equal &= bool(
                excess.min() > -1e-9 and excess.max() < (1e-9 if method == "br" else 1e-4)
            )
            fallbacks += failed
            print(
                f"| `{name}` | {len(ours):,} | {our_time * 1e3:.3f} ms | `{method}` | "
                f"{their_time * 1e3:.2f} ms | {their_time / our_time:.1f}× | "
                f"{excess.min():.0e} to {excess.max():.0e} |"
            )
    print(f"\nObjectives {'agree' if equal else 'DIFFER'}. Fallbacks to HiGHS: {fallbacks}.")
    return 0 if equal else 1


if __name__ == "__main__":
    sys.exit(main())
