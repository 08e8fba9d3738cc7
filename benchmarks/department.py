"""A department on one server: 25 users browse `us` while one more runs a long job.

    python benchmarks/department.py DATA_FOLDER [--seconds 300] [--users 25]

It starts the server on loopback, with an account for each user. It fails on any error, on a result
that differs from the one given to a user alone, on memory that grows, and on slow cached views.
"""

import argparse
import os
import random
import re
import secrets
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd
import psutil
from browsing import Shown, User
from common import ROOT, machine, print_table, workbook

from sysrisk.access import accounts
from sysrisk.access.roles import Role

PAGES = ("overview", "banks", "covar", "network", "score", "credit", "stress")
SELECTIONS = ("", "?end=2008-09-12", "?segments=Commercial+Banks&end=2012-06-29")
KNOWN = [page + selection for page in PAGES for selection in SELECTIONS]
NEW_DATES, NEW_SHARE, NEW_CHECKED = pd.bdate_range("2004", "2019-12-01"), 0.1, 20
# It refits every firm's volatility on every day, much of it under the interpreter's lock.
LONG_JOB = "score?compromise=default-probability&step=1&window={}"
READING_SECONDS = (3, 17)
QUICK_SECONDS, QUICK_SHARE, MOST_GROWTH = 1.0, 0.95, 0.1
PASSWORD = secrets.token_urlsafe(24)


@dataclass(frozen=True)
class Visit:
    address: str
    seconds: float
    shown: Shown | None = None
    error: str = ""


@contextmanager
def server(data: Path, names: list[str]) -> Iterator[tuple[str, psutil.Process]]:
    """With an empty cache."""
    with tempfile.TemporaryDirectory() as home:
        os.environ["SYSRISK_HOME"] = home
        for name in names:
            accounts.add(name, Role.VIEWER, PASSWORD)
        command = [sys.executable, "-m", "sysrisk", "serve", data, "--port", "0"]
        with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
            try:
                site = re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
                yield site, psutil.Process(process.pid)
            finally:
                process.terminate()


def visit(user: User, address: str, end: float = float("inf")) -> Visit:
    started = time.monotonic()
    try:
        shown = user.view(address, lambda: time.monotonic() > end)
    except Exception as error:
        return Visit(address, time.monotonic() - started, error=f"{address}: {error!r}")
    return Visit(address, time.monotonic() - started, shown)


def browse(end: float, seed: int, user: User) -> list[Visit]:
    chance, visits = random.Random(seed), []
    pause = chance.uniform(0, statistics.mean(READING_SECONDS))
    while time.monotonic() + pause < end:
        time.sleep(pause)
        new = f"score?end={chance.choice(NEW_DATES):%Y-%m-%d}"
        visits.append(visit(user, new if chance.random() < NEW_SHARE else chance.choice(KNOWN)))
        pause = chance.uniform(*READING_SECONDS)
    return visits


def work_long(end: float, user: User) -> list[Visit]:
    """Should it finish, another follows."""
    visits: list[Visit] = []
    while time.monotonic() < end and not any(each.error for each in visits):
        visits.append(visit(user, LONG_JOB.format(200 + len(visits)), end))
    return visits


def measure(data: Path, seconds: float, count: int) -> list[tuple[str, str, str, bool]]:
    """What was measured, its figure, its target, and whether that is met."""
    names = [f"viewer-{number}" for number in range(count + 1)]
    with server(data, names) as (site, process), ThreadPoolExecutor(len(names)) as pool:
        worker, *users = (User(site, name, PASSWORD) for name in names)
        alone = {address: worker.view(address) for address in KNOWN}
        end, memory = time.monotonic() + seconds, []
        long = pool.submit(work_long, end, worker)
        browsing = pool.map(partial(browse, end), range(count), users)
        while time.monotonic() < end:
            memory.append(process.memory_info().rss / 2**20)
            time.sleep(seconds / 300)
        visits = [each for own in browsing for each in own]
    new = [each for each in visits if each.address not in KNOWN]
    with server(data, names[:1]) as (site, _):
        user = User(site, names[0], PASSWORD)
        alone |= {each.address: user.view(each.address) for each in new[:NEW_CHECKED]}

    errors = [each.error for each in (*visits, *long.result()) if each.error]
    checked = [each for each in visits if each.address in alone and not each.error]
    wrong = [each.address for each in checked if each.shown != alone[each.address]]
    for problem in dict.fromkeys([*errors, *(f"{address} differs" for address in wrong)]):
        print(problem, file=sys.stderr)
    distinct = len({str(shown) for shown in alone.values()})
    cached = [each.seconds for each in visits if each.address in KNOWN]
    quick = statistics.mean(taken <= QUICK_SECONDS for taken in cached)
    percentiles = statistics.quantiles(cached, n=20, method="inclusive")
    waits = [each.seconds for each in new] or [float("nan")]
    fifth = len(memory) // 5
    early, late = statistics.median(memory[fifth : 2 * fifth]), statistics.median(memory[-fifth:])
    advanced = len(long.result()) > 1 or " of " in worker.progress
    return [
        ("Errors", f"{len(errors)} in {len(visits)} views", "0", not errors),
        ("Views that differ from one user's", f"{len(wrong)} of {len(checked)}", "0", not wrong),
        ("Addresses told apart", f"{distinct} of {len(alone)}", "all", distinct == len(alone)),
        (
            f"Cached views within {QUICK_SECONDS:g} s",
            f"{quick:.1%}; median {percentiles[9]:.2f} s, 95th percentile {percentiles[18]:.2f} s",
            f"{QUICK_SHARE:.0%}",
            quick >= QUICK_SHARE,
        ),
        (
            "New views",
            f"median {statistics.median(waits):.1f} s, most {max(waits):.1f} s",
            "",
            True,
        ),
        (
            "Memory, second fifth to last",
            f"{early:.0f} to {late:.0f} MiB; peak {max(memory):.0f}",
            f"within {MOST_GROWTH:.0%}",
            late <= (1 + MOST_GROWTH) * early,
        ),
        ("The long job", worker.progress, "advances", advanced),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=300)
    parser.add_argument("--users", type=int, default=25)
    options = parser.parse_args()
    rows = measure(workbook(options.folder).resolve(), options.seconds, options.users)
    print(f"{options.users} users for {options.seconds:g} s. {machine()}")
    print_table(
        ["Measure", "Found", "Target"],
        ([name, found if met else f"**{found}**", target] for name, found, target, met in rows),
    )
    return int(not all(met for *_, met in rows))


if __name__ == "__main__":
    sys.exit(main())
