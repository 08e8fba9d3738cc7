"""The memory that each analysis expects to need, against the most that it then allocates.

    python benchmarks/memory.py

On parts of the demo and on simulated returns, with settings near the ends of their ranges. It
fails if an estimate is out by more than a factor of three.
"""

import sys
import tracemalloc
from unittest import mock

from common import print_table

import sysrisk
from sysrisk.core import limits
from tests import samples

TOLERANCE = 3


def cases() -> list[tuple[str, "sysrisk.Dataset", dict[str, object]]]:
    def market(firms: int, days: int) -> "sysrisk.Dataset":
        return sysrisk.load(returns=samples.returns(days, [f"F{n}" for n in range(firms)]))

    demo, wide, many = sysrisk.load("demo"), market(60, 1500), market(300, 400)
    long = market(4, 2000)
    few = demo.select(segments="Insurers", start="2021-01-01")
    daily, latest = {"frequency": "daily"}, {"history": False}
    return [
        ("delta_covar", many, daily),
        ("delta_covar", wide, daily | {"direction": "pairwise"}),
        ("delta_covar", long, daily | {"fit": "point-in-time", "step": 1}),
        ("delta_covar", long, daily | {"draws": 500}),
        ("risk_network", many, latest | {"kind": "tail"}),
        ("risk_network", many, latest | {"kind": "granger", "draws": 400}),
        ("risk_network", wide, latest | {"kind": "granger", "lags": 20, "window": "all"}),
        (
            "risk_network",
            many,
            latest | {"kind": "spillover", "forecast_steps": 100, "window": 399},
        ),
        ("risk_network", wide, {"kind": "granger", "step": 1}),
        ("network_periods", market(150, 2000), {"kind": "granger"}),
        ("risk_measures", wide, {"step": 1}),
        ("compare_states", demo, {}),
        ("compare_states", few, {"step": 2}),
        ("stress_test", demo, {"draws": 2000, "scenario": "severe"}),
    ]


def measure(name: str, data: "sysrisk.Dataset", options: dict[str, object]) -> tuple[float, int]:
    with mock.patch.object(limits, "require_memory") as required:
        tracemalloc.start()
        getattr(sysrisk, name)(data, **options)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return max(sum(size for size, _ in call.args[1:]) for call in required.call_args_list), peak


def main() -> int:
    rows, ratios = [], []
    # So that loading code is not counted.
    warm = sysrisk.load("demo").select(segments="Insurers", start="2021-01-01")
    for name in ("risk_network", "risk_measures", "compare_states", "stress_test"):
        getattr(sysrisk, name)(warm)
    for name, data, options in cases():
        expected, peak = measure(name, data, options)
        ratios.append(expected / peak)
        sizes = (f"{size / limits.MIB:.0f} MiB" for size in (expected, peak))
        settings = ", ".join(f"{key}={value}" for key, value in options.items())
        rows.append([f"`{name}({settings})`", len(data.firms), *sizes, f"{ratios[-1]:.2f}"])
        print(rows[-1], file=sys.stderr, flush=True)
    print_table(["Work", "Firms", "Expected", "Peak", "Ratio"], rows)
    return int(not all(1 / TOLERANCE < ratio < TOLERANCE for ratio in ratios))


if __name__ == "__main__":
    sys.exit(main())
