"""The parsers' fuzzers, for many more seeds than the tests have time for.

    python benchmarks/fuzz.py [--seconds 60] [--first SEED] [FUZZER...]

Each fuzzer gets that much processor time. It fails on any error but an InputError, on an input that
takes too long, and on too much memory. `tests.fuzzing.attempt(FUZZER, SEED, FOLDER)` repeats one.
"""

import argparse
import itertools
import os
import resource
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path

from common import ROOT, print_table

from tests import fuzzing

MOST_SECONDS, MOST_GIB = 10, 2
# It computes the result, which may rightly take long.
UNTIMED = "whole_page"


def peak_gib() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 2 ** (30 if sys.platform == "darwin" else 20)


def fuzz(name: str, first: int, seconds: float, folder: Path) -> tuple[list[object], int]:
    end, accepted, times, faults = time.process_time() + seconds, 0, [], set()
    for seed in itertools.count(first):
        if (started := time.process_time()) > end:
            break
        before, fault = peak_gib(), ""
        try:
            accepted += fuzzing.attempt(name, seed, folder)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            frames = traceback.extract_tb(error.__traceback__)
            *_, last = (frame for frame in frames if frame.filename.startswith(str(ROOT)))
            fault = f"{type(error).__name__} at {Path(last.filename).name}:{last.lineno}"
            detail = str(error)[:150]
        times.append(time.process_time() - started)
        if not fault and name != UNTIMED and times[-1] > MOST_SECONDS:
            fault, detail = "too slow", f"{times[-1]:.0f} s"
        if not fault and peak_gib() > max(before, MOST_GIB):
            fault, detail = "too much memory", f"{peak_gib():.1f} GiB"
        if fault and fault not in faults:
            faults.add(fault)
            print(f"{name}, seed {seed}: {fault}: {detail!a}", file=sys.stderr, flush=True)
    row = [name, f"{len(times):,}", f"{accepted / len(times):.0%}", f"{max(times):.2f} s"]
    return [*row, f"{peak_gib():.2f} GiB", len(faults)], len(faults)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fuzzers", nargs="*", default=list(fuzzing.FUZZERS))
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--first", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("error", RuntimeWarning)
    with tempfile.TemporaryDirectory() as home:
        os.environ["SYSRISK_HOME"] = home
        rows, faults = zip(
            *(fuzz(name, options.first, options.seconds, Path(home)) for name in options.fuzzers),
            strict=True,
        )
    print_table(["Fuzzer", "Inputs", "Accepted", "Slowest", "Peak memory", "Kinds of fault"], rows)
    return int(any(faults))


if __name__ == "__main__":
    sys.exit(main())
