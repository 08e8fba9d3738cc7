"""Running one analysis, and printing or saving its result."""

import argparse
import inspect
import sys
from pathlib import Path
from typing import Any

import pandas as pd
from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table
from rich.text import Text

import sysrisk
from sysrisk import work
from sysrisk.cli.commands import COMMANDS, Command
from sysrisk.cli.compiling import announce_compiling
from sysrisk.cli.parser import COMMON
from sysrisk.errors import InputError
from sysrisk.report import export, formats, sentences
from sysrisk.result import Result
from sysrisk.settings import WORKERS, as_text


def analyse(options: argparse.Namespace) -> None:
    command = COMMANDS[options.command]
    function = getattr(sysrisk, command.function)
    declared = command.settings.declared()
    arguments = command.settings(**{name: getattr(options, name) for name in declared}).options()
    for name in COMMON:
        if name not in declared and getattr(options, name) is not None:
            _warn(f"--{name} has no effect on {options.command}.")
    accepted = inspect.signature(function).parameters
    workers = _workers(options.workers)
    if "workers" in accepted:
        arguments["workers"] = workers
    if "history" in accepted:
        arguments["history"] = bool(options.out) or str(options.table).endswith("history")

    announce_compiling()
    data = sysrisk.load(*options.data).select(
        segments=options.segments, firms=options.firms, start=options.start, end=options.end
    )
    with Progress(
        console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as bar:
        task = bar.add_task("Working", total=None)
        with work.watched_by(
            lambda label, done, total: bar.update(
                task, description=label, completed=done, total=total
            )
        ):
            result = function(data, **arguments)

    for warning in [*([export.SIMULATED] if result.simulated else []), *result.warnings]:
        _warn(warning)
    if options.table:
        sys.stdout.write(export.csv_text(result.tables[options.table]))
    elif options.out:
        export.save(result, Path(options.out))
        print(f"Wrote {len(result.tables)} tables to {options.out}", file=sys.stderr)
    else:
        _print_summary(options.command, command, result, data.firms["name"])


def _workers(text: str | None) -> int | None:
    try:
        return None if text is None else int(WORKERS.parse(text))
    except ValueError as error:
        raise InputError(f'workers: "{text}" {error}.') from None


def _warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _print_summary(name: str, command: Command, result: Result[Any], names: pd.Series) -> None:
    console = Console(width=None if sys.stdout.isatty() else 110, markup=False, highlight=False)
    console.print(getattr(sentences, name)(result, names), style="bold")
    if name == "score":
        system = result.tables["system"].iloc[0]
        console.print(
            f"Normalised score {formats.number(system['normalised_score'])}, fragility "
            f"{formats.number(system['fragility'])}."
        )
    shown, *columns = command.shown
    table = Table("Firm", box=box.SIMPLE_HEAD, pad_edge=False)
    for column in columns:
        table.add_column(formats.COLUMNS[column][0], justify="right")
    ranked = result.tables[shown].sort_values(command.rank, ascending=command.ascending)
    for firm, *cells in ranked[columns].apply(formats.column_text).itertuples():
        table.add_row(Text(str(firm)), *cells)
    console.print(table)
    used = (f"{n} {as_text(v)}" for n, v in result.settings.options().items() if v is not None)
    source = f"{result.source} (simulated)" if result.simulated else result.source
    console.print(f"Data: {source}. Settings: {'; '.join(used)}.", style="dim")
