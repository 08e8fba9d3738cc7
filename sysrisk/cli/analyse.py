"""Running one analysis, and printing or saving its result."""

import argparse
import inspect
import sys
from pathlib import Path
from typing import Any

from rich.text import Text

from sysrisk import cache
from sysrisk.analyses import commands
from sysrisk.cli import sources
from sysrisk.cli.compiling import announce_compiling
from sysrisk.cli.parser import COMMON
from sysrisk.core.errors import InputError
from sysrisk.core.result import Result, display_of
from sysrisk.core.settings import as_text
from sysrisk.present import export

MOST_ROWS = 120


def analyse(options: argparse.Namespace) -> None:
    command = commands()[options.command]
    function, declared = command.analysis(), command.settings.declared()
    settings = command.settings(**{name: getattr(options, name) for name in declared}).resolved()
    for name in COMMON:
        if name not in declared and getattr(options, name) is not None:
            sources.warn(f"--{name} has no effect on {command.name}.")
    suffix = Path(options.out or "").suffix.lower()
    if suffix == ".graphml" and suffix not in command.files:
        raise InputError(f"{options.out}: only the network command writes GraphML.")
    if (needed := command.needs.get(options.table)) and getattr(settings, needed) is None:
        raise InputError(f"--table {options.table} needs --{needed} DATE.")
    all_tables = bool(options.out) and suffix not in command.files
    kwargs: dict[str, Any] = {
        "workers": sources.workers(options),
        "history": all_tables or str(options.table).endswith("history"),
    }
    kwargs = {
        name: kwargs[name] for name in kwargs if name in inspect.signature(function).parameters
    }

    announce_compiling()
    data = sources.selected(sources.load(options), options)
    label = cache.label(function, kwargs.get("history"))
    with sources.cluster(options), sources.progress():
        result = cache.remembered(label, data, settings, lambda: function(data, settings, **kwargs))
    if not deliver(result, options):
        _print_summary(result)


def deliver(result: Result[Any], options: argparse.Namespace) -> bool:
    """Prints the warnings, and the table or files asked for. False if none was."""
    sources.warn(export.SIMULATED * result.simulated, *result.warnings)
    if options.table:
        sys.stdout.write(export.csv_text(result.tables[options.table]))
    elif options.out:
        export.save(result, Path(options.out))
        own_kind = Path(options.out).suffix.lower() in display_of(type(result)).files
        what = "" if own_kind else f"{len(result.tables)} tables to "
        print(f"Wrote {what}{options.out}", file=sys.stderr)
    return bool(options.table or options.out)


def _print_summary(result: Result[Any]) -> None:
    console, display = sources.console(), display_of(type(result))
    for place, sentence in enumerate(display.sentences(result)):
        console.print(sentence, style=None if place else "bold")
    rows, cut = display.readable(result, MOST_ROWS)
    if cut:
        console.print(f"{cut}; --table {display.table} has all.")
    table = sources.table()
    for place, heading in enumerate(rows.columns):
        table.add_column(heading, justify="right" if place else "left")
    for cells in rows.to_numpy():
        table.add_row(*map(Text, cells))
    console.print(table)
    used = (f"{n} {as_text(v)}" for n, v in result.settings.options().items() if v is not None)
    source = f"{result.source} (simulated)" if result.simulated else result.source
    console.print(f"Data: {source}. Settings: {'; '.join(used)}.", style="dim")
