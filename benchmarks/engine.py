"""The tail-risk engine against the fastest peer that is installed, on one core.

    python benchmarks/engine.py DATA_FOLDER

The exit status is 1 if a peer finds a lower objective than ours, or a fit falls back on HiGHS.
"""

import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"

import copy
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numba
import numpy as np
import peers
import statsmodels.api as sm
from common import load, print_table, seconds
from peers import Problem

import sysrisk
from sysrisk.analyses.network.granger import GrangerNetwork
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.quantile import regression
from sysrisk.quantile.basis import combine
from sysrisk.quantile.design import aligned, standardised
from sysrisk.quantile.tuning import SCALES, largest_penalties

ROUNDS, SAMPLE = 7, 200
SCREENING_SECONDS, ROUND_SECONDS = 1.0, 1.5
# Interior-point methods stop a little short of the optimum. A peer further off is not counted.
NEAR, EXACT = 1e-5, 1e-9
RANDOM = np.random.default_rng(1)


@dataclass
class Call:
    """One call of our solver: many responses on one design."""

    x: np.ndarray
    y: np.ndarray
    quantile: float
    penalty: np.ndarray | float
    scales: np.ndarray
    barred: np.ndarray | None = None

    def run(self) -> regression.QuantileFit:
        return regression.fit_path(*vars(self).values())

    @property
    def fits(self) -> int:
        return self.y.size // len(self.y) * len(self.scales)

    def one(self) -> Problem:
        """A random one of its fits, as a peer would be given it."""
        y, found = self.y.reshape(len(self.y), -1), self.run()
        if found.fallbacks:
            sys.exit("A fit fell back on HiGHS.")
        m, s = RANDOM.integers(y.shape[1]), RANDOM.integers(len(self.scales))
        barred = [] if self.barred is None else [self.barred[m] + 1]
        x = np.delete(np.column_stack([np.ones(len(y)), self.x]), barred, axis=1)
        penalty = np.broadcast_to(self.penalty, y.shape[1])[m] * self.scales[s]
        ours = np.delete(found.coefficients[m, s], barred)
        return Problem(x, y[:, m].copy(), self.quantile, penalty, ours)


def calls_of(analysis: Callable[[], object]) -> list[Call]:
    with patch.object(regression, "fit_path", wraps=regression.fit_path) as spy:
        analysis()
    return [Call(*call.args) for call in spy.call_args_list]


class Rivals:
    """The peers on a random sample of some calls' fits, and the two that are fastest there."""

    def __init__(self, name: str, calls: list[Call]) -> None:
        sizes = np.array([call.fits for call in calls])
        drawn = RANDOM.choice(len(calls), SAMPLE, p=sizes / sizes.sum())
        self.fits, self._sample = sizes.sum(), [calls[at].one() for at in drawn]
        self.rows, times = [], {}
        self._peers = dict(peers.installed(self._sample[0]))
        for peer in self._peers:
            time, excess = self._try(peer, SCREENING_SECONDS)
            self.rows.append([name, peer, f"{time * 1e3:.2f} ms", f"{excess:.0e}"])
            if excess < NEAR:
                times[peer] = time
        self.finalists = sorted(times, key=times.get)[:2]

    def _try(self, peer: str, limit: float) -> tuple[float, float]:
        RANDOM.shuffle(self._sample)
        found = self._peers[peer](self._sample, limit)
        excess = [
            problem.objective(b) / problem.objective(problem.ours) - 1
            for problem, (_, b) in zip(self._sample, found, strict=False)
        ]
        if min(excess) < -EXACT:
            sys.exit(f"{peer} found a lower objective, by {-min(excess):.0e}.")
        return statistics.mean(time for time, _ in found), max(excess)

    def round(self) -> dict[str, float]:
        """Each finalist's seconds for all the fits."""
        return {peer: self._try(peer, ROUND_SECONDS)[0] * self.fits for peer in self.finalists}


def race(ours: dict[str, Callable[[], float]], parts: list[Rivals]) -> tuple[dict, list, list]:
    """Our times, each part's fastest peer and its time: medians of rounds in which the sides take
    turns, so that a busy spell on the machine hits both."""
    rounds = [
        ({name: run() for name, run in ours.items()}, *(part.round() for part in parts))
        for _ in range(ROUNDS)
    ]
    own, *theirs = (
        {name: statistics.median(each[name] for each in side) for name in side[0]}
        for side in zip(*rounds, strict=True)
    )
    return own, [min(part, key=part.get) for part in theirs], [min(p.values()) for p in theirs]


def shown(time: float) -> str:
    return f"{time:.3g} s" if time >= 0.1 else f"{time * 1e3:.3g} ms"


def row(work: str, ours: float, peer: str, theirs: float, floor: object, aim: object) -> list:
    return [work, shown(ours), peer, shown(theirs), f"{theirs / ours:,.1f}×", floor, aim]


def history(name: str, data: sysrisk.Dataset, targets: tuple[str, str], log: list) -> Iterator:
    untouched = copy.deepcopy(data)

    def analyse(source: sysrisk.Dataset) -> float:
        return seconds(lambda: sysrisk.risk_network(source.select(), kind="tail", workers=1))

    # The as-of window is fitted once by itself, and again as the history's last.
    calls = calls_of(lambda: analyse(data))[3:]
    lasso = [call for call in calls if call.barred is not None]
    parts = [
        Rivals(f"`{name}`, LASSO", lasso),
        Rivals(f"`{name}`, VaR", [call for call in calls if call.barred is None]),
    ]
    log += parts[0].rows + parts[1].rows
    ours = {
        "first": lambda: analyse(copy.deepcopy(untouched)),
        "later": lambda: analyse(data),
        "lasso": lambda: seconds(lambda: [call.run() for call in lasso]),
    }
    own, peer, theirs = race(ours, parts)
    both, fits = ", ".join(dict.fromkeys(peer)), parts[0].fits + parts[1].fits
    yield row(
        f"Tail history of `{name}` ({fits:,} fits)", own["first"], both, sum(theirs), *targets
    )
    yield row("… once the data's checks are done", own["later"], both, sum(theirs), "", "")
    yield row("… against the peer's LASSO fits alone", own["first"], peer[0], theirs[0], "", "")
    yield row("… the LASSO fits alone, on both sides", own["lasso"], peer[0], theirs[0], "", "")


def fits(name: str, calls: list[Call], each: int, targets: tuple[str, str], log: list) -> list:
    """Times are for one of `each` equal parts."""
    rivals = Rivals(name, calls)
    log += rivals.rows
    ours = {
        "": lambda: statistics.mean(seconds(lambda: [c.run() for c in calls]) for _ in range(5))
    }
    own, (peer,), (theirs,) = race(ours, [rivals])
    return row(name, own[""] / each, peer, theirs / each, *targets)


def paths(data: sysrisk.Dataset) -> list[Call]:
    calls = calls_of(lambda: sysrisk.risk_network(data, step=500, workers=1))[3:]
    return [
        Call(
            c.x,
            c.y,
            c.quantile,
            largest_penalties(c.x, c.y, c.quantile, c.barred),
            SCALES,
            c.barred,
        )
        for c in calls
        if c.barred is not None
    ]


def plain(rows: int, quantile: float) -> list[Call]:
    designs = RANDOM.standard_t(4, (40, rows, 9))
    responses = 0.3 * designs.sum(axis=2) + RANDOM.standard_t(3, (40, rows))
    return [Call(x, y, quantile, 0.0, np.ones(1)) for x, y in zip(designs, responses, strict=True)]


def granger(data: sysrisk.Dataset) -> list:
    """The peer is one least-squares fit a pair, which is faster than its own Granger test."""
    network = GrangerNetwork(data, LinkSettings(kind="granger"))
    returns, ours = network.windows.at().returns, network.at().details["p_value"]
    count, own, theirs = returns.shape[1], [], []
    for _ in range(ROUNDS):
        own.append(seconds(lambda: [network.at() for _ in range(100)]) / 100)
        total = 0.0
        for _ in range(500):
            i, j = RANDOM.choice(count, 2, replace=False)
            x, found = sm.add_constant(returns[:-1, [j, i]]), []
            total += seconds(lambda: found.append(sm.OLS(returns[1:, j], x).fit().pvalues[2]))  # noqa: B023
            np.testing.assert_allclose(ours[i, j], found[0], rtol=1e-8)
        theirs.append(total / 500 * count * (count - 1))
    times = statistics.median(own), "statsmodels", statistics.median(theirs)
    return row("All Granger pairs of a `us100` window", *times, "200×", "1,000×")


@numba.njit
def _passes(x: np.ndarray, k: int, times: int) -> float:
    columns, total = standardised(x).columns, 0.0
    active, weights, out = np.arange(k), np.ones(k), aligned(1, columns.shape[1])[0]
    for _ in range(times):
        total += combine(columns, active, weights, k, out)
    return total


def pivoting(name: str, calls: list[Call]) -> list:
    """A pivot, with its share of the set-up and the proof, against one product X·d."""
    found, x = [call.run() for call in calls], np.ascontiguousarray(calls[0].x)
    pivots = sum(fit.pivots.sum() for fit in found)
    active = round(np.mean([np.count_nonzero(fit.coefficients, axis=2).mean() for fit in found]))
    runs = [(lambda: [call.run() for call in calls], pivots)]
    runs += [(partial(_passes, x, k, 5000), 5000) for k in (active, x.shape[1] + 1)]
    rounds = [[seconds(run) / count for run, count in runs] for _ in range(ROUNDS)]
    pivot, *passes = np.median(rounds, axis=0)
    each = pivots / sum(call.fits for call in calls)
    return [name, f"{each:.0f}", f"{pivot * 1e6:.1f} µs", *(f"{pivot / p:.1f}×" for p in passes)]


def compiling() -> str:
    script = (
        "import time, sysrisk.cli.compiling as c; t = time.perf_counter(); c.load_kernels(); "
        "print(time.perf_counter() - t)"
    )
    with tempfile.TemporaryDirectory() as folder:
        command, empty = [sys.executable, "-c", script], os.environ | {"NUMBA_CACHE_DIR": folder}
        first, later = (float(subprocess.check_output(command, env=empty)) for _ in range(2))
    return (
        f"Compiling takes {first:.0f} s once, and loading {later:.1f} s a run. Neither is counted."
    )


def main(folder: Path) -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print(compiling(), f"Peers not installed: {', '.join(peers.missing()) or 'none'}.", flush=True)
    us100, log = load(folder, "us100"), []
    rows = [*history("us100", copy.deepcopy(us100), ("15×", "40×"), log)]
    rows += history("us", load(folder, "us"), ("10×", "30×"), log)
    calls = paths(us100)
    each = sum(call.y.shape[1] for call in calls)
    rows.append(fits("A 25-value path on `us100`", calls, each, ("30×", "100×"), log))
    for count in (1000, 5000):
        for quantile in (0.05, 0.5):
            calls, name = plain(count, quantile), f"Plain, {count:,} × 9, q = {quantile}"
            rows.append(fits(name, calls, len(calls), ("3×", "8×"), log))
    rows.append(granger(us100))
    print_table(["Work", "sysrisk", "Fastest peer", "Its time", "Ratio", "Floor", "Aim"], rows)
    kinds = {"Plain, 5,000 × 9, q = 0.5": calls}
    for name in ("us", "us100"):
        made = calls_of(partial(sysrisk.risk_network, load(folder, name), workers=1))
        kinds[f"`{name}`, LASSO"] = [call for call in made if call.barred is not None]
    header = [
        "Fits",
        "Pivots a fit",
        "A pivot",
        "Over a pass of the active columns",
        "Of all columns",
    ]
    print_table(header, [pivoting(name, made) for name, made in kinds.items()])
    print_table(["Problems", "Peer", "A fit", "Its objective over ours, less 1, at most"], log)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
