"""Time and peak memory of `sysrisk import` on simulated prices, at two sizes and in each shape.

    python benchmarks/importing.py [FIRMS]

The peer is pandas reading the same files and writing Parquet, told their layout and checking
nothing. Each run is a process of its own. It needs Linux or macOS, and 2 GB of free disk.
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from common import measure

YEARS = 30
PEERS = {
    "wide": "t = pd.read_csv(p, index_col=0, parse_dates=True)",
    "long": "t = pd.read_csv(p, parse_dates=[0])"
    ".pivot(index='date', columns='firm', values='price')",
    "european": "t = pd.read_csv(p, sep=';', decimal=',', skiprows=2, index_col=0, "
    "parse_dates=True, date_format='%d.%m.%Y')",
    "per-firm": "t = pd.DataFrame({f.stem: pd.read_csv(f, index_col=0, parse_dates=True)"
    "['Adj Close'] for f in sorted(p.iterdir())})",
}


def write(shape: str, firms: int, path: Path) -> None:
    import numpy as np
    import pandas as pd
    import pyarrow as pa
    from pyarrow import csv

    random = np.random.default_rng(0)
    dates = pd.bdate_range("1995-01-01", periods=261 * YEARS, name="date")
    moves = 0.01 * (random.standard_t(5, (len(dates), firms)) + random.normal(size=(len(dates), 1)))
    names = [f"F{number:04}" for number in range(firms)]
    prices = pd.DataFrame(100 * np.exp(moves.cumsum(axis=0)), dates, names).round(4)

    def fast_csv(frame: pd.DataFrame, target: Path) -> None:
        table = pa.Table.from_pandas(frame, preserve_index=False)
        table = table.set_column(0, frame.columns[0], table.column(0).cast(pa.date32()))
        csv.write_csv(table, target, csv.WriteOptions(quoting_style="none"))

    if shape == "wide":
        fast_csv(prices.reset_index(), path)
    elif shape == "long":
        fast_csv(prices.rename_axis(columns="firm").stack().rename("price").reset_index(), path)
    elif shape == "european":
        path.write_text("Kurse\n\n")
        prices.to_csv(path, mode="a", sep=";", decimal=",", date_format="%d.%m.%Y")
    else:
        path.mkdir()
        for name, series in prices.items():
            quotes = dict.fromkeys(("Open", "High", "Low", "Close", "Adj Close"), series)
            fast_csv(pd.DataFrame(quotes).assign(Volume=1000).reset_index(), path / f"{name}.csv")


def main(most: int) -> None:
    print("| Shape | Firms | Files, MiB | Seconds | GiB | pandas, s | pandas, GiB | Time ratio |")
    print("|---" * 8 + "|")
    for shape, peer in PEERS.items():
        for firms in (2, most // 10, most) if shape == "wide" else (most // 10, most):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "prices" if shape == "per-firm" else "prices.csv")
                # In a process of its own, or its memory would count towards the children's peaks.
                with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                    pool.submit(write, shape, firms, path).result()
                size = sum(file.stat().st_size for file in Path(folder).rglob("*.csv")) / 2**20
                ours = measure(["-m", "sysrisk", "import", str(path), "--name", "big"], folder)
                start = "import sys, pathlib, pandas as pd; p = pathlib.Path(sys.argv[1])"
                script = f"{start}; {peer}; t.to_parquet(p.parent / 'peer.parquet')"
                theirs = measure(["-c", script, str(path)], folder)
            print(
                f"| {shape} | {firms:,} | {size:,.0f} | {ours[0]:.1f} | {ours[1]:.2f} | "
                f"{theirs[0]:.1f} | {theirs[1]:.2f} | {ours[0] / theirs[0]:.1f}× |",
                flush=True,
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2000)
