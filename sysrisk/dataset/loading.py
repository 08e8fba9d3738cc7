"""Finding out what each source is, reading it, and combining them."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from sysrisk.core import work
from sysrisk.core.errors import InputError, WrongArgument
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import listing, suggest
from sysrisk.dataset import demo, store
from sysrisk.dataset.assembly import assemble
from sysrisk.dataset.checks.repairing import with_repairs_rechecked
from sysrisk.dataset.contents import Contents
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.matching import with_one_spelling
from sysrisk.dataset.reading import intake
from sysrisk.dataset.reading.files import Opener
from sysrisk.dataset.reading.intake import Outcome
from sysrisk.dataset.reading.mapping import Rule, Rules
from sysrisk.dataset.reading.merging import merge
from sysrisk.dataset.reading.parts import Context
from sysrisk.dataset.reading.vocabulary import as_key
from sysrisk.dataset.roles import BALANCE_FIELDS, BY_VARIABLE, ROLES
from sysrisk.dataset.updating import extended

Source = str | os.PathLike[str] | pd.DataFrame
GivenMapping = str | os.PathLike[str] | Iterable[Mapping[str, str]] | Rules | None


def load(
    *sources: Source,
    mapping: GivenMapping = None,
    dates: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    **roles: Source,
) -> Dataset:
    """Read and combine data.

    A source is "demo", a stored name, a file, a folder, a zip, a pandas frame, or "ROLE=PATH". A
    keyword names a role and gives its path or frame, as in `load("banks.xlsx", macro="fred.csv")`.

    `mapping` assigns files and columns: a list of rules such as {"column": "VIX", "role":
    "states"}, a file of them, or a stored name whose mapping to use. `dates` ("day-first",
    "month-first"), `decimal` ("point", "comma") and `encoding` settle what a file leaves open.

    >>> sysrisk.load(prices=data.table("prices")[["MERI", "HARB"]], caps=data.table("caps"))
    <Dataset Data: 2 firms, as of 2016-12-30>
    """
    if not sources and not roles:
        raise InputError('Nothing to load. Give a file, a folder or "demo".')
    for name in roles:
        _known_role(name, "mapping", "dates", "decimal", "encoding")
    whole = Rule(dates=dates or "", decimal=decimal or "", encoding=encoding or "")
    rules = rules_of(mapping) + Rules((whole,) if whole.said else ())
    contents, name, _ = gather([*(("", source) for source in sources), *roles.items()], rules)
    return assemble(contents, name)


def as_dataset(data: object) -> Dataset:
    """A frame is read as `load` reads it, with a note on the role that it was taken for."""
    if isinstance(data, Dataset):
        return data
    if isinstance(data, pd.DataFrame):
        return load(data)
    if isinstance(data, str | os.PathLike):
        raise WrongArgument(f'Load the data first: sysrisk.load("{os.fspath(data)}").')
    raise WrongArgument(
        f"The data are of type {type(data).__name__}. Give what sysrisk.load returns, or a pandas "
        "DataFrame of prices with a row for each date and a column for each firm."
    )


def rules_of(mapping: GivenMapping) -> Rules:
    if mapping is None or isinstance(mapping, Rules):
        return mapping or Rules()
    if isinstance(mapping, Mapping):
        return Rules.from_json(mapping, "The mapping")
    if not isinstance(mapping, str | os.PathLike):
        return Rules.from_entries(mapping, "The mapping")
    if not Path(mapping).exists() and store.holds(os.fspath(mapping)):
        return store.read(os.fspath(mapping)).rules
    return Rules.read(Path(mapping).expanduser())


def gather(
    sources: Sequence[tuple[str, Source]], rules: Rules, base: Contents | None = None
) -> tuple[Contents, str, list[str]]:
    """Read (role, source) pairs on top of `base`. Returns the contents, a name and the changes."""
    names, paths, frames, notes, changes = [], [], [], Notes(), []
    for role, source in sources:
        if isinstance(source, pd.DataFrame):
            frames.append((_known_role(role), source))
            continue
        if not isinstance(source, str | os.PathLike):
            raise WrongArgument(
                f"A {type(source).__name__} cannot be read. Give a path or a DataFrame."
            )
        text, path = os.fspath(source), Path(source).expanduser()
        word, equals, rest = text.partition("=")
        exists = os.path.exists(path)
        is_stored = not role and isinstance(source, str) and store.holds(text)
        if not role and (source == "demo" or (is_stored and not exists)):
            held = _demo() if source == "demo" else store.read(text)
            if base is not None:
                held, said = extended(base, with_one_spelling(held, base.frames))
                changes += said
            base = held
            names.append("Demo" if source == "demo" else text)
            continue
        if is_stored:
            notes.add(
                Kind.READING, f'"{text}" is read from the folder or file here, not from the store.'
            )
        if not role and equals and re.fullmatch(r"[\w -]+", word) and not exists:
            paths.append((_known_role(as_key(word)), Path(rest).expanduser()))
            names.append(Path(rest).stem)
            continue
        if not role and not exists and re.fullmatch(r"[\w -]+", text) and store.names():
            known = suggest(text, store.names()).replace("Known", "Stored")
            raise InputError(f"{text}: there is no such file, folder or stored data set. {known}")
        paths.append((_known_role(role), path))
        names += [] if role else [path.resolve().name if path.is_dir() else path.stem]
    name = " + ".join(names) if len(names) < 4 else f"{names[0]} + {len(names) - 1} more"
    if paths or frames:
        kept = rules if base is None else base.rules + rules
        outcomes = read_paths(paths, kept, base)
        outcomes += [intake.read_frame(frame, _context(role, kept, base)) for role, frame in frames]
        base, said = combine(outcomes, kept, base, [*notes, *_unmatched_rules(rules, outcomes)])
        changes += said
    elif rules.rules:
        raise InputError("A mapping applies while files are read, and no file is given.")
    assert base is not None
    return base, name or "Data", changes


def _known_role(role: str, *options: str) -> str:
    """`options` are what else a misspelt name may have meant."""
    if role and role not in ROLES:
        raise InputError(f'"{role}" is not a role. {suggest(role, [*ROLES, *options])}')
    return role


def _demo() -> Contents:
    outcomes = [
        intake.read_frame(frame, Context(role, only=True))
        for role, frame in demo.simulate().items()
    ]
    contents = combine(outcomes, Rules())[0]
    origins = dict.fromkeys(contents.origins, "the simulation")
    return replace(contents, simulated=True, readings=(), origins=origins)


def _context(role: str, rules: Rules, base: Contents | None) -> Context:
    base = base or Contents()
    held: dict[str, str] = {}
    for each in (each for each in ("prices", "returns", *BY_VARIABLE) if each in base.frames):
        chained = base.kinds.get(each, {}) if each == "index" else {}
        held |= {name: chained.get(name, each) for name in base.frames[each].columns}
    return Context(role, only=bool(role), rules=rules, held=held)


def read_paths(
    paths: Sequence[tuple[str, Path]], rules: Rules, base: Contents | None
) -> list[Outcome]:
    """Read each (role, path). A file's error is put in its outcome, and not raised."""
    with ExitStack() as stack:
        opener, context, entries = Opener(stack), _context("", rules, base), []
        uses = Counter(path.name for path in {path for _, path in paths})
        bundles = sum(path.is_dir() or path.suffix.lower() == ".zip" for _, path in paths)
        for role, path in paths:
            # Each file needs a name that no other has.
            name = path.name if uses[path.name] == 1 else path.as_posix()
            source = opener.open(path, name, bundles > 1)
            found = list(intake.entries(source, replace(context, role=role, only=bool(role))))
            if not found:
                raise InputError(f"{name or path}: there are no files in it.")
            entries += found
        read = work.each("Reading files", intake.read_entry, entries, workers=None)
    return [outcome for outcomes in read for outcome in outcomes]


def combine(
    outcomes: list[Outcome], rules: Rules, base: Contents | None = None, notes: Iterable[Note] = ()
) -> tuple[Contents, list[str]]:
    for outcome in outcomes:
        if outcome.error is not None:
            raise outcome.error
    found = [outcome.found for outcome in outcomes]
    merged = merge([p for f in found for p in f.pieces], [r for f in found for r in f.records])
    warnings = (*notes, *_reading_notes(outcomes))
    if not merged.frames:
        raise InputError(" ".join(["There is nothing to read.", *warnings[:2]]))
    # Next month's file may be too short to settle its own order of day and month.
    learnt = [Rule(o.source, dates=o.notes.order) for o in outcomes if o.notes.order and o.sha256]
    rules = Rules(tuple(learnt)) + rules
    contents = Contents(
        merged.frames,
        merged.kinds,
        merged.origins,
        warnings,
        (*merged.flaws, *(flaw for each in found for flaw in each.flaws)),
        readings=tuple(outcome.reading for outcome in outcomes),
        rules=rules,
        simulated=any(each.simulated for each in found),
    )
    contents = with_one_spelling(contents, {} if base is None else base.frames)
    if base is None:
        return contents, []
    contents, changes = extended(base, contents)
    contents, withdrawn = with_repairs_rechecked(replace(contents, rules=rules))
    return contents, [*changes, *withdrawn]


def _reading_notes(outcomes: list[Outcome]) -> list[Note]:
    """The files' warnings, with one note for all the files that share a warning."""
    sources: dict[str, dict[str, Any]] = defaultdict(dict)
    for outcome in outcomes:
        for text in outcome.notes.warnings:
            sources[text][outcome.source] = None
    guesses = list(dict.fromkeys(guess for outcome in outcomes for guess in outcome.notes.guesses))
    more = f"; and {len(guesses) - 8} more" if len(guesses) > 8 else ""
    said = f"Roles were guessed, and can be assigned otherwise: {'; '.join(guesses[:8])}{more}."
    guessed = [Note(Kind.GUESSED, said)] if guesses else []
    return [
        *guessed,
        *(Note(Kind.READING, f"{listing(names, 3)}: {text}.") for text, names in sources.items()),
    ]


def _unmatched_rules(rules: Rules, outcomes: list[Outcome]) -> list[Note]:
    """A mistyped rule would otherwise do nothing, in silence."""
    if not rules.rules:
        return []
    words = {"", *ROLES, *BALANCE_FIELDS}
    for outcome in outcomes:
        words |= {*outcome.headings, *(c.column for c in outcome.found.columns)}
        words |= {column.name for column in outcome.found.columns}
        words |= {name for piece in outcome.found.pieces for name in piece.names}
    known = {word.casefold() for word in words}
    unmatched = [
        rule.column or rule.file
        for rule in rules.rules
        if rule.said.keys() - {"name", "dates"} and rule.role != "ignore"
        if rule.column.casefold() not in known
        or (rule.file and not any(rule.names_file(outcome.source) for outcome in outcomes))
    ]
    text = f"The mapping names {listing(unmatched)}, which the files do not have."
    return [Note(Kind.READING, text)] if unmatched else []
