"""The commands that check, import, fetch and manage data."""

import argparse
import shlex
import sys
from collections import defaultdict
from pathlib import Path

import sysrisk
from sysrisk import cache
from sysrisk.access import audit
from sysrisk.analyses.data import sentences
from sysrisk.analyses.data.analysis import CheckResult
from sysrisk.cli import sources
from sysrisk.cli.analyse import deliver
from sysrisk.core.errors import InputError
from sysrisk.core.words import counted, listing
from sysrisk.dataset import catalogue, store
from sysrisk.dataset.assembly import assemble
from sysrisk.dataset.checks.findings import findings
from sysrisk.dataset.dataset import Dataset, contents_of
from sysrisk.dataset.loading import gather
from sysrisk.present import data_export, export, formats

FINDINGS_SHOWN = 5


def run_check(options: argparse.Namespace) -> None:
    data = sources.selected(sources.load(options), options)
    with sources.progress():
        result = sysrisk.check(data, prices=options.table == "prices" or bool(options.out))
    _save_mapping(data, options)
    if not deliver(result, options):
        _print_check(data, result)
        _print_findings(result)


def _save_mapping(data: Dataset, options: argparse.Namespace) -> None:
    if options.save_mapping:
        path = Path(options.save_mapping)
        export.write_files({path: contents_of(data).rules.text().encode()}, path)


def _print_check(data: Dataset, result: CheckResult) -> None:
    console = sources.console()
    trust = sentences.trust(findings(data), {fix.key for fix in contents_of(data).repairs})
    console.print(sentences.held(data), trust, style="bold")
    table = sources.table("Role", "Series", "Rows", "From", "To", "Read from")
    for role, series, rows, first, last, source in result.roles.itertuples():
        counts = formats.whole(series), formats.whole(rows)
        table.add_row(role, *counts, formats.day(first), formats.day(last), source)
    console.print(table)
    files = defaultdict(list)
    for reading in contents_of(data).readings:
        if how := "; ".join(filter(None, [reading.layout, *reading.remarks])):
            files[how].append(reading.source)
    for how, names in list(files.items())[:20]:
        console.print(f"{listing(names, 2)}: {how}.", style="dim")
    if len(files) > 20:
        console.print("For the other files, use sysrisk check with --table files.", style="dim")


def _print_findings(result: CheckResult) -> None:
    found = result.findings
    if found.empty:
        return
    table = sources.table("Kind", "Date", "Finding")
    latest = found.sort_values("date", ascending=False).groupby("kind")
    for kind in found["kind"].unique():
        rows = latest.get_group(kind)
        for row in rows.head(FINDINGS_SHOWN).to_dict("records"):
            state = " Repaired." if row["accepted"] else ""
            table.add_row(kind, f"{row['date']:%Y-%m-%d}", row["message"] + state)
        if len(rows) > FINDINGS_SHOWN:
            table.add_row(kind, "", f"and {len(rows) - FINDINGS_SHOWN:,} earlier", style="dim")
    console = sources.console()
    console.print(table)
    hint = "--table findings prints them all."
    if kinds := _repairable_kinds(result):
        hint += f" To accept repairs, add --repair with any of {kinds}."
    console.print(hint, style="dim")


def _repairable_kinds(result: CheckResult) -> str:
    found = result.findings
    return ",".join(found["kind"][(found["repair"] != "") & ~found["accepted"]].unique())


def run_import(options: argparse.Namespace) -> None:
    name = options.name
    taken = options.update or (options.replace and store.holds(name))
    if not taken:
        _require_free(name, "Add --update to add new dates to it, or --replace to start it afresh.")
    revision = store.revision(name) if taken else None
    with sources.progress():
        base = store.read(name) if options.update else None
        given = [("", source) for source in options.data]
        contents, _, changes = gather(given, sources.rules_from(options), base)
        data = sources.repaired(assemble(contents, name), options)
    _check_and_store(data, name, revision, changes)
    _save_mapping(data, options)


def _require_free(name: str, advice: str) -> None:
    if store.holds(name):
        raise InputError(f'There is already a data set "{name}". {advice}')
    store.check_name(name)


def _check_and_store(data: Dataset, name: str, revision: str | None, changes: list[str]) -> None:
    with sources.progress():
        result = sysrisk.check(data, prices=False)
    store.write(name, contents_of(data), revision)
    sources.warn(*result.warnings)
    _print_check(data, result)
    print(*(change for change in changes if change not in result.warnings), sep="\n")
    quoted = shlex.quote(name)
    print(f'Saved as "{name}". Next:\n  sysrisk serve {quoted}')
    if len(result.findings):
        print(f"  sysrisk check {quoted}")
    if kinds := _repairable_kinds(result):
        print(f"  sysrisk repair {quoted} --kinds {kinds}")


def run_fetch(options: argparse.Namespace) -> None:
    if options.public is None:
        for entry in catalogue.catalogue().values():
            _describe(entry)
        print("sysrisk fetch NAME downloads one, and keeps it in the store.")
        return
    entry, name = catalogue.public(options.public), options.name or options.public
    taken = options.replace and store.holds(name)
    if not taken:
        _require_free(name, "Add --replace to start it afresh, or give another --name.")
    _describe(entry)
    with sources.progress():
        data = sysrisk.fetch(entry.name, mirror=options.mirror)
    _check_and_store(data, name, store.revision(name) if taken else None, [])


def _describe(entry: catalogue.CatalogueEntry) -> None:
    console = sources.console()
    console.print(entry.name, style="bold")
    console.print(*filter(None, [entry.about, entry.acknowledgement, entry.note]), "", sep="\n")


def run_list(_: argparse.Namespace) -> None:
    if not store.names():
        print("The store is empty. sysrisk import and sysrisk fetch fill it.")
        return
    table = sources.table("Name", "Firms", "From", "To", "Repairs", "Saved", "Roles")
    for row in store.overview(store.names()):
        table.add_row(*row.values())
    console = sources.console()
    console.print(table)
    console.print(f"In {store.folder()}", style="dim")


def run_rename(options: argparse.Namespace) -> None:
    store.rename(options.name, options.new)
    print(f'"{options.name}" is now "{options.new}".')


def run_delete(options: argparse.Namespace) -> None:
    store.folder_of(options.name)
    asking = sys.stdin is not None and sys.stdin.isatty() and not options.yes
    question = f'Delete "{options.name}" and its meetings for good? [y/N] '
    if asking and input(question).lower() not in ("y", "yes"):
        return
    store.delete(options.name)
    # Cached results would reveal the deleted data.
    cache.clear()
    print(f'Deleted "{options.name}".')


def run_export(options: argparse.Namespace) -> None:
    data = sources.load(options)
    sources.warn(*data.warnings)
    data_export.save(data, Path(options.out))
    audit.record("export", data=data.name, file=Path(options.out).name)
    print(f"Wrote {listing(contents_of(data).frames, 20)} to {options.out}", file=sys.stderr)


def run_repair(options: argparse.Namespace) -> None:
    revision = store.revision(options.name)
    before = assemble(store.read(options.name), options.name)
    kinds = options.kinds or ("all" if options.undo else "spike")
    after = sysrisk.repair(before, kinds, firms=options.firms, on=options.on, undo=options.undo)
    old, new = ({fix.key: fix for fix in contents_of(data).repairs} for data in (before, after))
    changed = [fix for key, fix in (old | new).items() if (key in old) != (key in new)]
    if changed:
        store.write(options.name, contents_of(after), revision)
    for fix in changed:
        print(f"{fix.date:%Y-%m-%d}  {fix.message}")
    done = "Took back" if options.undo else "Accepted"
    print(f"{done} {counted(len(changed), 'repair')}. {counted(len(new), 'repair')} in force.")
