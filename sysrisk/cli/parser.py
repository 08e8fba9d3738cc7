"""The command line's grammar, built from the declared settings."""

import argparse

import sysrisk
from sysrisk.cli.commands import COMMANDS, Command
from sysrisk.settings import WORKERS, Choice, Setting, as_text
from sysrisk.stress.settings import Shocks

# Every analysis takes these, so that one set of options can be passed to all of them.
COMMON = ("frequency", "quantile", "states", "window", "step")
DATA_HELP = '"demo", a workbook, a folder or file named by role, or ROLE=PATH; several combine'


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sysrisk",
        description="Which institutions endanger the financial system, through which links, and "
        "what a shock would do. With no command, it serves the demo.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"sysrisk {sysrisk.__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    serve = commands.add_parser("serve", help="run the dashboard", allow_abbrev=False)
    serve.add_argument("data", nargs="*", default=["demo"], metavar="DATA", help=DATA_HELP)
    serve.add_argument("--host", default="127.0.0.1", help="a loopback address; default 127.0.0.1")
    serve.add_argument("--port", type=int, help="default 8050, or a free one if that is taken")
    serve.add_argument("--open", action="store_true", help="open it in the browser")

    for name, command in COMMANDS.items():
        analysis = commands.add_parser(
            name, help=command.help, description=command.help, allow_abbrev=False
        )
        _add_analysis(analysis, command)
    return parser


def _add_analysis(parser: argparse.ArgumentParser, command: Command) -> None:
    parser.add_argument("data", nargs="+", metavar="DATA", help=DATA_HELP)
    selection = parser.add_argument_group("selection")
    selection.add_argument("--start", metavar="DATE", help="first date of the range")
    selection.add_argument("--end", metavar="DATE", help="the as-of date; nothing after it counts")
    selection.add_argument("--firms", metavar="A,B", help="default: all")
    selection.add_argument("--segments", metavar="A,B", help="default: all")

    settings = parser.add_argument_group("settings")
    declared = command.settings.declared()
    for name, setting in {**declared, "workers": WORKERS}.items():
        if isinstance(setting, Shocks):
            settings.add_argument(
                "--shock", dest=name, action="append", metavar="NAME=MOVE", help=_help(setting)
            )
        else:
            metavar = "|".join(setting.options) if isinstance(setting, Choice) else None
            settings.add_argument(
                f"--{name.replace('_', '-')}", metavar=metavar, help=_help(setting)
            )
    for name in COMMON:
        if name not in declared:
            settings.add_argument(f"--{name}", help=argparse.SUPPRESS)

    output = parser.add_argument_group("output").add_mutually_exclusive_group()
    tables = (*command.tables, "left_out")
    output.add_argument(
        "--table", choices=tables, metavar="NAME", help=f"print as CSV one of: {', '.join(tables)}"
    )
    output.add_argument("--out", metavar="PATH", help="write every table to a folder or an .xlsx")


def _help(setting: Setting) -> str:
    default = "" if setting.default is None else f" Default: {as_text(setting.default)}."
    return (setting.help + default).replace("%", "%%")
