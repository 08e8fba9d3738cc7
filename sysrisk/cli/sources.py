"""What the commands share: loading the data that the options name, and printing."""

import argparse
import logging
import math
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn
from rich.table import Table

import sysrisk
from sysrisk.core import work
from sysrisk.core.errors import InputError
from sysrisk.core.settings import WORKERS
from sysrisk.core.time_left import TimeLeft
from sysrisk.core.words import suggest, time_left
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.loading import rules_of
from sysrisk.dataset.reading.mapping import CHOICES, Rule, Rules

LONG_SECONDS, LOG_SECONDS = 10, 30


def rules_from(options: argparse.Namespace) -> Rules:
    whole = Rule(
        dates=options.dates or "", decimal=options.decimal or "", encoding=options.encoding or ""
    )
    rules = [whole] if whole.said else []
    for text in options.column or ():
        name, words = _pair("--column", text, "VIX=states:level")
        values = {}
        for word in words.lower().split(":"):
            parts = [part for part in ("role", "kind", "unit") if word in CHOICES[part]]
            if not parts:
                known = [*CHOICES["role"], *CHOICES["kind"], *CHOICES["unit"]]
                raise InputError(
                    f'--column {text}: "{word}" is no role, kind or unit. {suggest(word, known)}'
                )
            values[parts[0]] = word
        rules.append(Rule(column=name, **values))
    for text in options.unit or ():
        name, unit = _pair("--unit", text, "caps=millions")
        rules.append(Rule(column=name, unit=unit.lower()))
    for text in options.rename or ():
        old, new = _pair("--rename", text, '"State Bank=SBIN"')
        rules.append(Rule(column=old, name=new))
    return rules_of(options.mapping) + Rules(tuple(rules))


def _pair(option: str, text: str, example: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in text.rpartition("="))
    if not name or not value:
        raise InputError(f"{option} {text}: write it like {option} {example}.")
    return name, value


def load(options: argparse.Namespace) -> Dataset:
    with progress():
        return repaired(sysrisk.load(*options.data, mapping=rules_from(options)), options)


def repaired(data: Dataset, options: argparse.Namespace) -> Dataset:
    return sysrisk.repair(data, options.repair) if options.repair else data


def selected(data: Dataset, options: argparse.Namespace) -> Dataset:
    return data.select(
        segments=options.segments, firms=options.firms, start=options.start, end=options.end
    )


def workers(options: argparse.Namespace) -> int | None:
    try:
        return None if options.workers is None else int(WORKERS.parse(options.workers))
    except ValueError as error:
        raise InputError(f'workers: "{options.workers}" {error}.') from None


def cluster(options: argparse.Namespace) -> AbstractContextManager[None]:
    if options.scheduler is None:
        return nullcontext()
    # Dask would log a traceback for a lost scheduler, of which the user is told in a sentence.
    for name in ("distributed.client", "distributed.utils", "distributed.batched"):
        logging.getLogger(name).disabled = True
    return sysrisk.on_cluster(options.scheduler)


@contextmanager
def progress() -> Iterator[None]:
    """A bar on a terminal. In a log, a line now and then, and only for long work."""
    estimate, logged_at = TimeLeft(), -math.inf
    columns = TextColumn("{task.description}"), BarColumn(), TextColumn("{task.fields[state]}")
    quiet = not sys.stderr.isatty()
    with Progress(*columns, console=Console(stderr=True), transient=True, disable=quiet) as bar:
        task = bar.add_task("Working", total=None, state="")

        def show(label: str, done: int, total: int) -> None:
            nonlocal logged_at
            left, state = estimate.seconds_left(label, done, total), f"{done:,} of {total:,}"
            state += f", {time_left(left)}. Ctrl+C stops it." if left else ""
            bar.update(task, description=label, completed=done, total=total, state=state)
            if quiet and (left or 0) > LONG_SECONDS and time.monotonic() > logged_at + LOG_SECONDS:
                logged_at = time.monotonic()
                print(f"{label}: {state}", file=sys.stderr)

        with work.watched_by(show):
            yield


def console() -> Console:
    return Console(width=None if sys.stdout.isatty() else 110, markup=False, highlight=False)


def table(*headings: str) -> Table:
    return Table(*headings, box=box.SIMPLE_HEAD, pad_edge=False)


def warn(*messages: str | None) -> None:
    for message in filter(None, messages):
        print(f"warning: {message}", file=sys.stderr)
