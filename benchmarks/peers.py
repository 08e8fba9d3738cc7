"""Other quantile solvers. Each is handed its problem ready made, and only its call is timed."""

import importlib.util
import shutil
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from sysrisk.core.arrays import Floats


@dataclass(frozen=True)
class Problem:
    """`x` starts with a column of ones. `ours` is sysrisk's solution."""

    x: Floats
    y: Floats
    quantile: float
    penalty: float
    ours: Floats

    def objective(self, b: Floats) -> float:
        u = self.y - self.x @ b
        return np.mean(u * (self.quantile - (u < 0))) + self.penalty * np.abs(b[1:]).sum()

    def unpenalised(self) -> tuple[Floats, Floats]:
        """With the penalty as two rows a coefficient, since rho(z) + rho(-z) = |z|."""
        if not self.penalty:
            return np.asfortranarray(self.x), self.y
        rows = len(self.y) * self.penalty * np.eye(self.x.shape[1])[1:]
        x = np.vstack([self.x, rows, -rows])
        return np.asfortranarray(x), np.r_[self.y, np.zeros(2 * len(rows))]


# The seconds and coefficients of as many of the problems as fit in the given seconds.
Peer = Callable[[list[Problem], float], list[tuple[float, Floats]]]


def _quantreg(method: str, problems: list[Problem], seconds: float) -> list[tuple[float, Floats]]:
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder, "problems.bin")).open("wb") as file:
            for each in problems:
                x, y = (each.x, each.y) if method == "lasso" else each.unpenalised()
                head = [*x.shape, each.quantile, len(each.y) * each.penalty]
                np.r_[head, x.ravel("F"), y].tofile(file)
        command = ["Rscript", Path(__file__).with_name("quantreg.R"), path, method, str(seconds)]
        printed = subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL, timeout=90)
    rows = [np.array(line.split(), float) for line in printed.splitlines()]
    return [(row[0], row[1:]) for row in rows]


def _in_python(
    prepare: Callable[[Problem], Callable[[], Floats]], problems: list[Problem], seconds: float
) -> list[tuple[float, Floats]]:
    found = []
    with warnings.catch_warnings(action="ignore"):
        prepare(problems[0])()
        for problem in problems:
            solve, started = prepare(problem), time.perf_counter()
            b = solve()
            found.append((time.perf_counter() - started, np.ravel(b)))
            if (seconds := seconds - found[-1][0]) <= 0:
                break
    return found


def _scikit_learn(problem: Problem) -> Callable[[], Floats]:
    from sklearn.linear_model import QuantileRegressor

    model = QuantileRegressor(quantile=problem.quantile, alpha=problem.penalty)
    return lambda: np.r_[model.fit(problem.x[:, 1:], problem.y).intercept_, model.coef_]


def _statsmodels(problem: Problem) -> Callable[[], Floats]:
    from statsmodels.regression.quantile_regression import QuantReg

    model = QuantReg(*problem.unpenalised()[::-1])
    return lambda: model.fit(problem.quantile).params


def _pinball(method: str, problem: Problem) -> Callable[[], Floats]:
    from pinball.linear.solvers import get_solver

    solver, (x, y) = get_solver(method), problem.unpenalised()
    # Its public call first checks the design with an SVD, which would only slow it.
    return lambda: solver._solve_impl(x, y, problem.quantile).coefficients


def _pyqreg(method: str, problem: Problem) -> Callable[[], Floats]:
    from pyqreg import QuantReg

    model = QuantReg(*problem.unpenalised()[::-1])
    if method == "ipm":
        return lambda: model.fit_ipm(problem.quantile)
    return lambda: model.fit_preproc_ipm(problem.quantile, np.random.default_rng(1))


def installed(example: Problem) -> Iterator[tuple[str, Peer]]:
    """Those that apply. Preprocessing is for long samples; on 252 rows, R's never returns."""
    long = len(example.y) >= 1000
    if shutil.which("Rscript"):
        for method in (
            "br",
            "fn",
            *["lasso", "sfn"] * bool(example.penalty),
            *["pfn", "pfnb"] * long,
        ):
            yield f"quantreg `{method}`", partial(_quantreg, method)
    yield "scikit-learn", partial(_in_python, _scikit_learn)
    yield "statsmodels", partial(_in_python, _statsmodels)
    if importlib.util.find_spec("pinball"):
        for method in ("br", "fn", *["pfn"] * long):
            yield f"pinball-qr `{method}`", partial(_in_python, partial(_pinball, method))
    if importlib.util.find_spec("pyqreg"):
        for method in ("ipm", *["preproc-ipm"] * long):
            yield f"pyqreg2 `{method}`", partial(_in_python, partial(_pyqreg, method))


def missing() -> list[str]:
    modules = {"pinball-qr": "pinball", "pyqreg2": "pyqreg"}
    absent = [name for name, module in modules.items() if not importlib.util.find_spec(module)]
    return absent + ["R with quantreg"] * (not shutil.which("Rscript"))
