"""What the benchmarks share."""

import os
import platform
import sys
import time
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path

import pandas as pd

import sysrisk

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))


def workbook(folder: Path) -> Path:
    return folder / "us" / "Example_Large.xlsx"


def load(folder: Path, name: str) -> sysrisk.Dataset:
    if name == "us":
        return sysrisk.load(workbook(folder))
    table = pd.read_csv(next((folder / "us100").glob("*.csv")), index_col=0)
    return sysrisk.load(returns=table.iloc[:, :100], states=table.iloc[:, 100:])


def seconds(function: Callable[[], object]) -> float:
    started = time.perf_counter()
    function()
    return time.perf_counter() - started


def print_table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    header = list(header)
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (header, *rows)]
    print("", lines[0], "|---" * len(header) + "|", *lines[1:], "", sep="\n", flush=True)


def machine() -> str:
    described = Path("/proc/cpuinfo").read_text().splitlines() if sys.platform == "linux" else []
    models = (line.partition(": ")[2] for line in described if line.startswith("model name"))
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numba", "numpy", "pandas"))
    return (
        f"{next(models, platform.processor())}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, {libraries}"
    )
