"""Running one analysis, and printing or saving its result."""

import argparse
import inspect
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd
from rich import box
from rich.table import Table
from rich.text import Text

import sysrisk
from sysrisk import cache
from sysrisk.analyses.drivers import sentences as drivers_sentences
from sysrisk.analyses.measures import sentences as measures_sentences
from sysrisk.analyses.network.graphml import graphml
from sysrisk.analyses.overview import sentences as overview_sentences
from sysrisk.analyses.robustness import sentences as robustness_sentences
from sysrisk.analyses.score import sentences as score_sentences
from sysrisk.analyses.score.analysis import ScoreResult
from sysrisk.analyses.stress import sentences as stress_sentences
from sysrisk.cli import sources
from sysrisk.cli.commands import COMMANDS, Command
from sysrisk.cli.compiling import announce_compiling
from sysrisk.cli.parser import COMMON
from sysrisk.core.errors import InputError
from sysrisk.core.result import Result
from sysrisk.core.settings import as_text
from sysrisk.present import export, formats

MOST_ROWS = 120


def analyse(options: argparse.Namespace) -> None:
    command = COMMANDS[options.command]
    function = getattr(sysrisk, command.function)
    declared = command.settings.declared()
    settings = command.settings(**{name: getattr(options, name) for name in declared}).resolved()
    arguments = settings.options()
    for name in COMMON:
        if name not in declared and getattr(options, name) is not None:
            sources.warn(f"--{name} has no effect on {options.command}.")
    accepted = inspect.signature(function).parameters
    workers = sources.workers(options)
    if "workers" in accepted:
        arguments["workers"] = workers
    as_graph = str(options.out).lower().endswith(".graphml")
    if as_graph and options.command != "network":
        raise InputError(f"{options.out}: only the network command writes GraphML.")
    if "history" in accepted:
        whole = bool(options.out) and not as_graph
        arguments["history"] = whole or str(options.table).endswith("history")
    if str(options.table).startswith("change") and arguments.get("compare", "") is None:
        raise InputError(f"--table {options.table} needs --compare DATE.")

    announce_compiling()
    data = sources.selected(sources.load(options), options)
    what = cache.label(function, arguments.get("history"))
    with sources.cluster(options), sources.progress():
        result = cache.remembered(what, data, settings, lambda: function(data, **arguments))
    if as_graph:
        _warn(result)
        export.write_files({Path(options.out): graphml(result, data.firms)}, Path(options.out))
    elif not deliver(result, options):
        _print_summary(options.command, command, result, data.firms["name"])


def deliver(result: Result[Any], options: argparse.Namespace) -> bool:
    """Prints the warnings, and the table or files asked for. False if none was."""
    _warn(result)
    if options.table:
        sys.stdout.write(export.csv_text(result.tables[options.table]))
    elif options.out:
        export.save(result, Path(options.out))
        print(f"Wrote {len(result.tables)} tables to {options.out}", file=sys.stderr)
    return bool(options.table or options.out)


def _warn(result: Result[Any]) -> None:
    sources.warn(*[export.SIMULATED] * result.simulated, *result.warnings)


def _score_details(result: ScoreResult, names: pd.Series) -> list[str]:
    system = result.system.iloc[0]
    return [
        f"Normalised score {formats.number(system['normalised_score'])}, fragility "
        f"{formats.number(system['fragility'])}.",
        *([score_sentences.what_if(result, names)] if result.settings.what_if else []),
        *([score_sentences.change(result)] if result.settings.compare else []),
    ]


# What a command says after its main sentence.
DETAILS: dict[str, Callable[[Any, pd.Series], list[str]]] = {
    "overview": overview_sentences.details,
    "score": _score_details,
    "drivers": lambda result, names: [drivers_sentences.central_and_risky(result, names)],
    "stress": lambda result, _: [stress_sentences.rarity(result), stress_sentences.system(result)],
    "states": lambda result, _: [
        robustness_sentences.choices(result),
        robustness_sentences.out_of_sample(result),
    ],
    "measures": lambda result, _: [
        measures_sentences.absorption(result),
        measures_sentences.record(result),
    ],
}


def _print_summary(name: str, command: Command, result: Result[Any], names: pd.Series) -> None:
    console = sources.console()
    console.print(
        getattr(import_module(f"{command.settings.__module__.rpartition('.')[0]}.sentences"), name)(
            result, names
        ),
        style="bold",
    )
    if name in DETAILS:
        console.print(*DETAILS[name](result, names), sep="\n")
    shown, *columns = command.shown
    rows = export.flat(result.tables[shown])
    if name == "covar":
        rows = formats.with_intervals(rows)
    columns = [column for column in columns if rows.empty or rows[column].notna().any()]
    if command.rank:
        rows = rows.sort_values(command.rank, ascending=command.ascending)
    if len(rows) > MOST_ROWS:
        console.print(f"The first {MOST_ROWS} of {len(rows):,} rows; --table {shown} has all.")
        rows = rows[:MOST_ROWS]
    label = str(rows.columns[0])
    table = Table(formats.COLUMNS[label][0], box=box.SIMPLE_HEAD, pad_edge=False)
    for column in columns:
        table.add_column(formats.COLUMNS[column][0], justify="right")
    for cells in zip(*(formats.column_text(rows[c]) for c in (label, *columns)), strict=True):
        table.add_row(*map(Text, cells))
    console.print(table)
    used = (f"{n} {as_text(v)}" for n, v in result.settings.options().items() if v is not None)
    source = f"{result.source} (simulated)" if result.simulated else result.source
    console.print(f"Data: {source}. Settings: {'; '.join(used)}.", style="dim")
