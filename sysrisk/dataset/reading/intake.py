"""Reading every file and sheet of some sources, each by itself."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import pandas as pd

from sysrisk.core.errors import InputError
from sysrisk.dataset.contents import Assignment, Reading
from sysrisk.dataset.reading import files, text, typed
from sysrisk.dataset.reading.dated import with_whole_dates
from sysrisk.dataset.reading.files import File, Folder
from sysrisk.dataset.reading.grid import Grid, cell_text
from sysrisk.dataset.reading.header import find_table
from sysrisk.dataset.reading.layouts import LAYOUTS, toolbox
from sysrisk.dataset.reading.layouts.records import ABOUT
from sysrisk.dataset.reading.mapping import IGNORE, LABELS, Rules
from sysrisk.dataset.reading.parts import Context, Found
from sysrisk.dataset.reading.sheet import NoTable, Sheet, SheetNotes
from sysrisk.dataset.reading.vocabulary import as_key, hinted_role, named_role, series_name
from sysrisk.dataset.roles import BALANCE_FIELDS, ROLES

# Beside a file or sheet named after one of these, only those named after a role are read.
MAIN_ROLES = ("prices", "returns", "links", "exposures")
NOT_NAMED = "not read, because not named after a role. To read it, give it as a source of its own"
PLAIN_SHEET = re.compile(r"(sheet|tabelle|feuil|hoja|лист|worksheet|data|table)_?\d*")
PREVIEW_ROWS, PREVIEW_COLUMNS = 8, 40


@dataclass
class Outcome:
    """What one file or sheet gave. `error` says why it gave nothing."""

    source: str
    sha256: str = ""
    found: Found = field(default_factory=lambda: Found(""))
    notes: SheetNotes = field(default_factory=SheetNotes)
    rows: int = 0
    error: InputError | None = None
    preview: list[list[str]] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)

    @property
    def reading(self) -> Reading:
        remarks = tuple(dict.fromkeys(self.notes.remarks))
        columns = tuple(self.found.columns)
        return Reading(self.source, self.sha256, self.found.layout, self.rows, columns, remarks)


@dataclass(frozen=True)
class Entry:
    """A file to read. `skipped` is the reason if it is not to be read. `alone` means that the user
    named this file, and not its folder."""

    file: File
    context: Context
    alone: bool = False
    skipped: str = ""


def entries(source: File | Folder, context: Context) -> Iterator[Entry]:
    if isinstance(source, File):
        yield Entry(source, _within(context, source.stem), alone=True)
    else:
        yield from _walk(source, context, "", top=True)


def _within(outer: Context, stem: str, folder: bool = False) -> Context:
    """The context inside a folder, file or sheet of this name. One called "data" or "prices"
    takes its series' name from the folder that it is in."""
    named, hint = named_role(stem), hinted_role(stem, whole=True)
    if not outer.only and (named in ROLES or (hint and outer.role and not folder)):
        role = named if named in ROLES else hint
        return replace(outer, role=role, by_folder=folder, hint="", name=outer.name * (not folder))
    hint = ("" if folder else named or hinted_role(stem)) or hint or outer.hint
    name = "" if named else series_name(stem)
    by_folder = outer.by_folder or (folder and outer.only)
    return replace(outer, by_folder=by_folder, hint=hint, name=name or outer.name)


def _walk(folder: Folder, outer: Context, skipped: str, top: bool = False) -> Iterator[Entry]:
    context = _within(outer, folder.stem, folder=True)
    if top:
        context = replace(context, name="")
    tables = [file for file in folder.files if file.suffix in files.TABLE_SUFFIXES]
    if not outer.only and any(named_role(file.stem) in MAIN_ROLES for file in tables):
        skipped = NOT_NAMED
    for file in folder.files:
        assigned = any(rule.file for rule in context.rules.of_file(file.name).rules)
        reason = "" if assigned or named_role(file.stem) in ROLES or file.stem == ABOUT else skipped
        if file.suffix not in files.TABLE_SUFFIXES:
            reason = "not read, because it is no table"
        yield Entry(file, _within(context, file.stem), skipped=reason)
    for inner in folder.folders:
        yield from _walk(inner, context, "" if named_role(inner.stem) in ROLES else skipped)


def read_entry(entry: Entry) -> list[Outcome]:
    file = entry.file
    outcome = Outcome(file.name)
    whole = entry.context.rules.of_file(file.name).on("")
    if whole.role == IGNORE and file.suffix not in files.WORKBOOK_SUFFIXES:
        outcome.notes.remarks.append("ignored, as assigned")
        return [outcome]
    if entry.skipped:
        outcome.notes.warnings.append(entry.skipped)
        return [outcome]
    try:
        grids = _grids(file, whole.encoding, outcome)
    except InputError as error:
        outcome.error = error
        return [outcome]
    if "" in grids:
        outcomes = [_read_grid(grids.pop(""), entry.context, outcome)]
    else:
        outcomes = list(_read_book(grids, entry.context, outcome.sha256))
    # A read-me among the files, or a sheet of notes, is no reason to stop.
    forgiving = any(item.found.layout for item in outcomes)
    stray = not entry.alone and (not entry.context.role or file.suffix == ".txt")
    for item in outcomes:
        if isinstance(item.error, NoTable) and (forgiving or stray):
            reason = str(item.error).removeprefix(item.source).partition(": ")[2].partition(". ")[0]
            item.notes.warnings.append(f"not read, because {reason.rstrip('.')}")
            item.error = None
    return outcomes


def _grids(file: File, encoding: str, outcome: Outcome) -> dict[str, Grid]:
    """By sheet name, or under "" for a file that has no sheets. Its bytes say what a file is,
    since vendors often call a text file .xls."""
    content = file.read()
    outcome.sha256 = hashlib.sha256(content).hexdigest()
    if content.startswith(b"PAR1") or file.suffix in files.PARQUET_SUFFIXES:
        return {"": typed.read_parquet(content, file.name)}
    is_book = content.startswith((typed.ZIP_START + b"\x03", typed.OLE_START))
    if is_book or (file.suffix in files.WORKBOOK_SUFFIXES and file.suffix != ".xls"):
        return typed.read_workbook(content, file.name)
    if content[:200].lstrip().lower().startswith((b"<!doctype", b"<html", b"<?xml", b"<table")):
        raise InputError(f"{file.name}: this is a web page, not a table. Save it as CSV or XLSX.")
    content, guessed = text.as_utf8(content, file.name, encoding)
    if guessed:
        outcome.notes.warnings.append(
            f"it is not UTF-8, and is read as {guessed}. If names look wrong, give its encoding "
            "(--encoding)"
        )
    return {"": text.read_text(content, file.name)}


def read_frame(frame: pd.DataFrame, context: Context) -> Outcome:
    source = f"the {context.role} frame" if context.role else "the frame"
    return _read_grid(typed.read_frame(frame, source), context, Outcome(source))


def _read_book(grids: dict[str, Grid], context: Context, sha256: str) -> Iterator[Outcome]:
    if "Shares" in grids and not context.only:
        yield from _read_toolbox(grids, context, sha256)
        return
    named = {name for name in grids if as_key(name) in ROLES}
    wanted = {name for name in named if as_key(name) == context.role and context.only}
    has_main_role = any(as_key(name) in MAIN_ROLES for name in named)
    filled = {name: grid for name, grid in grids.items() if len(grid)} or grids
    for name, grid in filled.items():
        outcome = Outcome(grid.source, sha256)
        assigned = any(", sheet " in rule.file for rule in context.rules.of_file(grid.source).rules)
        if wanted and name not in wanted:
            continue
        if has_main_role and not wanted and name not in (*named, ABOUT) and not assigned:
            outcome.notes.warnings.append("not read, because not named after a role")
            yield outcome
            continue
        inner = _within(context, name)
        if name not in named and (len(filled) == 1 or PLAIN_SHEET.fullmatch(as_key(name))):
            inner = replace(inner, name=context.name)
        if len(filled) == 1 and context.role:
            inner = context
        elif context.role and inner.role == context.role and name not in named:
            inner = replace(inner, by_folder=True)
        yield _read_grid(grid, inner, outcome)


def _read_toolbox(grids: dict[str, Grid], context: Context, sha256: str) -> Iterator[Outcome]:
    outcomes = {name: Outcome(grid.source, sha256) for name, grid in grids.items()}
    context = replace(context, rules=context.rules.of_file(grids["Shares"].source))
    for name, outcome in outcomes.items():
        if name not in toolbox.SHEETS:
            said = outcome.notes.remarks if name in toolbox.OTHER_SHEETS else outcome.notes.warnings
            said.append("not read, because no method uses it")
    try:
        sheets = {
            name: _sheet(grid, context.rules, outcomes[name])
            for name, grid in grids.items()
            if name in toolbox.SHEETS
        }
        for name, found in toolbox.read(sheets, context):
            outcomes[name].found = found
    except InputError as error:
        outcomes["Shares"].error = InputError(str(error))
    yield from outcomes.values()


def _read_grid(grid: Grid, context: Context, outcome: Outcome) -> Outcome:
    rules = context.rules.of_file(grid.source)
    whole = rules.on("")
    context = replace(context, rules=rules, name=whole.name or context.name)
    if whole.role == IGNORE:
        outcome.notes.remarks.append("ignored, as assigned")
        return outcome
    if whole.role:
        role = "balance_sheets" if whole.role in BALANCE_FIELDS else whole.role
        context = replace(context, role=role, hint=whole.role, only=False, by_folder=False)
    try:
        sheet = _sheet(grid, rules, outcome)
        found = next(filter(None, (layout(sheet, context) for layout in LAYOUTS)))
        if not found.pieces and not found.records and not rules.rules and found.layout != ABOUT:
            raise NoTable(f"{grid.source}: no column holds values that sysrisk can use.")
        outcome.found = found
        ignored = [title for title in outcome.headings if title and rules.on(title).role == IGNORE]
        found.columns += [Assignment(title, IGNORE) for title in ignored]
    except InputError as error:
        outcome.error = error.with_traceback(None)
    return outcome


def _sheet(grid: Grid, rules: Rules, outcome: Outcome) -> Sheet:
    shown = replace(grid, columns=grid.columns[:PREVIEW_COLUMNS]).cells(slice(PREVIEW_ROWS))
    outcome.preview = [[cell_text(cell)[:40] for cell in row] for row in shown]
    labels = {as_key(c): rule.role for c, rule in rules.by_column.items() if rule.role in LABELS}
    sheet = find_table(grid, outcome.notes, labels)
    whole = rules.on("")
    outcome.rows, outcome.headings = len(sheet), sheet.header
    assigned = [rules.on(title).role if title else "" for title in sheet.header]
    kept = [column for column, role in enumerate(assigned) if role != IGNORE]
    if not kept:
        raise NoTable(f"{grid.source}: every column is ignored.")
    given = set(assigned) & set(LABELS)
    header = [
        role if role in given else f"other {title}" if as_key(title) in given else title
        for title, role in zip(sheet.header, assigned, strict=True)
    ]
    dated = [assigned.index("date")] if "date" in assigned else sheet.date_columns
    sheet = replace(
        sheet,
        header=header,
        top=[header if row == sheet.header else row for row in sheet.top],
        date_columns=tuple(c for c in dated if assigned[c] in ("", "date", "start", "end")),
        order=whole.dates,
        decimal=whole.decimal,
    )
    return with_whole_dates(sheet.keeping(kept))
