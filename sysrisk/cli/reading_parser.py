"""What the commands' parsers share: declaring one, and the options for reading data."""

import argparse
from typing import TypeAlias

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
DATA_HELP = '"demo", a stored name, a file, a folder, a zip, or ROLE=PATH; several combine'
REPEATED = (
    ("column", "NAME=ROLE[:KIND][:UNIT]", 'assign a column, or set it to "ignore"'),
    ("unit", "ROLE=UNIT", "such as caps=millions, balance_sheets=crore or returns=percent"),
    ("rename", "OLD=NEW", "give a firm or variable another name"),
)
SINGLE = (
    ("dates", "day-first|month-first", "for dates that could be either"),
    ("decimal", "point|comma", "the decimal mark, where 1,234 could be either"),
    ("encoding", "NAME", "of text that is not UTF-8, such as cp1251"),
    ("mapping", "FILE|NAME", "a saved mapping, or a stored data set whose mapping to use"),
    ("repair", "KIND,KIND", 'accept repairs of these findings, such as spike, or "all"'),
)


def add_command(
    commands: Commands, name: str, text: str, run: str, reads: bool = False
) -> argparse.ArgumentParser:
    """`run` is a module of this package and its function, imported only if the command is used."""
    parser = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
    parser.set_defaults(run=run)
    if reads:
        parser.add_argument("data", nargs="+", metavar="DATA", help=DATA_HELP)
    return parser


def add_reading(parser: argparse.ArgumentParser) -> None:
    reading = parser.add_argument_group("reading files")
    for name, metavar, text in REPEATED:
        reading.add_argument(f"--{name}", action="append", metavar=metavar, help=text)
    for name, metavar, text in SINGLE:
        reading.add_argument(f"--{name}", metavar=metavar, help=text)


def source_words(options: argparse.Namespace) -> tuple[str, ...]:
    """The part of a command line that says which data are read, and how."""
    given = [(name, value) for name, *_ in REPEATED for value in getattr(options, name) or ()]
    given += [(name, value) for name, *_ in SINGLE if (value := getattr(options, name))]
    return (*options.data, *(f"--{name}={value}" for name, value in given))
