"""The command line's grammar, built from the declared settings."""

import argparse
from collections.abc import Mapping

import sysrisk
from sysrisk import analyses
from sysrisk.briefing.settings import BriefingSettings
from sysrisk.cli.hosting_parser import add_hosting
from sysrisk.cli.reading_parser import Commands, add_command, add_reading
from sysrisk.core.command import Command
from sysrisk.core.settings import WORKERS, Choice, Setting, Settings, as_text

# Every analysis takes these, so that one set of options can be passed to all of them.
COMMON = ("frequency", "quantile", "states", "window", "step")
SCHEDULER_HELP = "Run on this Dask scheduler, such as tcp://HOST:8786. The data are sent to it."
CHECK_TABLES = ("firms", "findings", "prices", "roles", "files")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sysrisk",
        description="Which institutions endanger the financial system, through which links, and "
        "what a shock would do. With no command, it serves the demo.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"sysrisk {sysrisk.__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    add_hosting(commands)
    _add_report(commands)
    _add_warm(commands)
    _add_data_commands(commands)

    for name, command in analyses.commands().items():
        _add_analysis(commands, name, command)
    return parser


def _add_report(commands: Commands) -> None:
    text = "write a briefing: the overview, and a scenario (by default, severe)"
    report = add_command(commands, "report", text, "report.report", reads=True)
    report.add_argument(
        "--out",
        required=True,
        action="append",
        metavar="FILE",
        help="an .html, .pdf or .xlsx file; repeat it for several",
    )
    _add_selection(report)
    _add_settings(report, BriefingSettings)
    add_reading(report)


def _add_warm(commands: Commands) -> None:
    text = "compute the pages ahead of a meeting; then serve the same DATA"
    warm = add_command(commands, "warm", text, "warm.warm", reads=True)
    warm.add_argument(
        "--link", action="append", metavar="ADDRESS", help="only this view, as the browser shows it"
    )
    warm.add_argument("--scheduler", metavar="ADDRESS", help=SCHEDULER_HELP)
    _add_selection(warm)
    add_reading(warm)


def _add_data_commands(commands: Commands) -> None:
    def command(name: str, text: str, reads: bool = False) -> argparse.ArgumentParser:
        parser = add_command(commands, name, text, f"data.run_{name}", reads)
        if reads:
            add_reading(parser)
        return parser

    check = command("check", "what was read, and what is doubtful in it", reads=True)
    _add_selection(check)
    _add_output(check, CHECK_TABLES, {})
    for name in (*COMMON, "workers"):
        check.add_argument(f"--{name}", help=argparse.SUPPRESS)

    keep = command("import", "keep data in the store under a name", reads=True)
    keep.add_argument("--name", required=True)
    existing = keep.add_mutually_exclusive_group()
    existing.add_argument("--update", action="store_true", help="add to the data of that name")
    existing.add_argument("--replace", action="store_true", help="discard the data of that name")
    for parser in (check, keep):
        parser.add_argument("--save-mapping", metavar="FILE", help="keep it for --mapping")

    fetch = command("fetch", "list public data sets, or download one into the store")
    fetch.add_argument("public", nargs="?", metavar="NAME")
    fetch.add_argument("--name", help="store it under another name")
    fetch.add_argument("--replace", action="store_true", help="discard the data of that name")
    fetch.add_argument("--mirror", metavar="URL", help="serves the same paths in place of GitHub")

    command("list", "list the stored data sets")
    repair = command("repair", "accept repairs to a stored data set, or take them back")
    repair.add_argument("name", metavar="NAME")
    repair.add_argument("--kinds", metavar="A,B", help='of finding, or "all"; default: spike')
    repair.add_argument("--firms", metavar="A,B", help="default: all")
    repair.add_argument("--on", metavar="DATE,DATE", help="only the findings of these dates")
    repair.add_argument("--undo", action="store_true", help="take them back; by default, all")
    rename = command("rename", "rename a stored data set")
    rename.add_argument("name", metavar="NAME")
    rename.add_argument("new", metavar="NEW")
    delete = command("delete", "delete a stored data set, and all cached results")
    delete.add_argument("name", metavar="NAME")
    delete.add_argument("--yes", action="store_true", help="do not ask first")
    export = command("export", "write data as one table for each role", reads=True)
    export.add_argument("--out", required=True, metavar="PATH", help="a folder, .zip or .xlsx")


def _add_selection(parser: argparse.ArgumentParser) -> None:
    selection = parser.add_argument_group("selection")
    selection.add_argument("--start", metavar="DATE", help="first date of the range")
    selection.add_argument("--end", metavar="DATE", help="the as-of date; nothing after it counts")
    selection.add_argument("--firms", metavar="A,B", help="default: all")
    selection.add_argument("--segments", metavar="A,B", help="default: all")


def _add_analysis(commands: Commands, name: str, command: Command) -> None:
    parser = add_command(commands, name, command.help, "analyse.analyse", reads=True)
    _add_selection(parser)
    _add_settings(parser, command.settings)
    _add_output(parser, (*command.tables.split(), "left_out"), command.files)
    add_reading(parser)


def _add_settings(parser: argparse.ArgumentParser, kind: type[Settings]) -> None:
    settings = parser.add_argument_group("settings")
    declared = kind.declared()
    for name, setting in {**declared, "workers": WORKERS}.items():
        if setting.repeated_as:
            flag, word = setting.repeated_as
            settings.add_argument(
                flag, dest=name, action="append", metavar=word, help=_help(setting)
            )
        else:
            metavar = "|".join(setting.options) if isinstance(setting, Choice) else None
            settings.add_argument(
                f"--{name.replace('_', '-')}", metavar=metavar, help=_help(setting)
            )
    settings.add_argument("--scheduler", metavar="ADDRESS", help=SCHEDULER_HELP)
    for name in COMMON:
        if name not in declared:
            settings.add_argument(f"--{name}", help=argparse.SUPPRESS)


def _add_output(
    parser: argparse.ArgumentParser, tables: tuple[str, ...], files: Mapping[str, str]
) -> None:
    output = parser.add_argument_group("output").add_mutually_exclusive_group()
    output.add_argument(
        "--table", choices=tables, metavar="NAME", help=f"print as CSV one of: {', '.join(tables)}"
    )
    others = "".join(f"; or {what} to a {suffix}" for suffix, what in files.items())
    output.add_argument(
        "--out", metavar="PATH", help=f"write every table to a folder or an .xlsx{others}"
    )


def _help(setting: Setting) -> str:
    default = "" if setting.default is None else f" Default: {as_text(setting.default)}."
    return (setting.help + default).replace("%", "%%")
