"""What the benchmarks share."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path

import sysrisk

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))


def workbook(folder: Path) -> Path:
    return folder / "us" / "Example_Large.xlsx"


def load(folder: Path, name: str) -> "sysrisk.Dataset":
    # Late, since a child that `measure` starts would count this process's memory as its own.
    import pandas as pd

    if name == "us":
        return sysrisk.load(workbook(folder))
    table = pd.read_csv(next((folder / "us100").glob("*.csv")), index_col=0)
    return sysrisk.load(returns=table.iloc[:, :100], states=table.iloc[:, 100:])


def seconds(function: Callable[[], object]) -> float:
    started = time.perf_counter()
    function()
    return time.perf_counter() - started


def measure(arguments: list[str], home: str) -> tuple[float, float]:
    """Seconds, and peak resident memory in GiB."""
    environment = {**os.environ, "SYSRISK_HOME": home, "PYTHONPATH": str(ROOT)}
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *arguments], env=environment, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 2 ** (
        30 if sys.platform == "darwin" else 20
    )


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
