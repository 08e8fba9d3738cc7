"""Tables of records rather than series: firms, loans, mergers and crises."""

import pandas as pd

from sysrisk.core import stored
from sysrisk.core.arrays import Floats
from sysrisk.core.words import listing
from sysrisk.dataset.contents import Assignment
from sysrisk.dataset.reading.assigning import assign
from sysrisk.dataset.reading.numbers import is_missing
from sysrisk.dataset.reading.parts import Context, Found, Records, ValueColumn
from sysrisk.dataset.reading.sheet import BOUNDS, Sheet
from sysrisk.dataset.reading.values import not_negative
from sysrisk.dataset.reading.vocabulary import field_of
from sysrisk.dataset.roles import FIRM_FIELDS, UNDATED, unit_factor

ABOUT = "about"
EXPORT_VERSION = 1


def is_of(role: str, sheet: Sheet, context: Context, *columns: str) -> bool:
    if context.role:
        return context.role == role
    return all(sheet.find(name) is not None for name in columns)


def found(
    layout: str, role: str, sheet: Sheet, frame: pd.DataFrame, used: dict[str, int | None]
) -> Found:
    fields = {column: name for name, column in used.items() if column is not None}
    if others := [title for c, title in enumerate(sheet.header) if c not in fields and title]:
        sheet.notes.warnings.append(f"not used: column {listing(others)}")
    columns = [Assignment(sheet.label(c), fields.get(c, "")) for c in range(len(sheet.header))]
    return Found(layout, records=[Records(role, sheet.source, frame)], columns=columns)


def firms_of(sheet: Sheet, column: int | None, context: Context) -> list[str]:
    """Each row's firm. With no `column`, the file is one firm's and is named after it."""
    labels, codes = ([context.name], [0] * len(sheet)) if column is None else sheet.names(column)
    labels = [context.rules.on(label).name or label for label in labels]
    return [labels[code] for code in codes]


def amounts(sheet: Sheet, column: int, role: str, context: Context) -> Floats:
    unit = context.rules.on("", role, sheet.label(column)).unit
    percent = 1 if unit == "percent" else 0.01
    return not_negative(sheet, column, sheet.numbers(column, percent)) * unit_factor(unit, role)


def without_repeats(sheet: Sheet, frame: pd.DataFrame, keys: list[str], at: int) -> pd.DataFrame:
    """A row that is there twice counts once. Two that disagree are refused."""
    copies, clashes = frame.duplicated(), frame.duplicated(keys)
    if (clashes & ~copies).any():
        row = int((clashes & ~copies).argmax())
        first = int((frame[keys] == frame[keys].iloc[row]).all(axis=1).argmax())
        sheet.fail(row, at, f"repeats row {sheet.body.row_numbers[first]}. Keep one.")
    if copies.any():
        rows = listing(sheet.body.row_numbers[copies.to_numpy()], 4)
        sheet.notes.warnings.append(f"an earlier row is repeated, and counted once, in row {rows}")
    return frame[~copies]


def own_column(sheet: Sheet, name: str, context: Context) -> int | None:
    return sheet.find(name) if context.by_folder and context.name else sheet.require(name)


def about(sheet: Sheet, context: Context) -> Found | None:
    """The table that `sysrisk export` adds, with its format version and repairs."""
    if sheet.header[:2] != ["item", "value"] or sheet.sample(0)[:1] != ["format_version"]:
        return None
    items = list(zip(sheet.texts(0), sheet.texts(1, required=False), strict=True))
    version = int(items[0][1]) if items[0][1].isdecimal() else None
    stored.check_version({"format_version": version}, EXPORT_VERSION, sheet.source)
    if repairs := [text.partition(",")[0] for item, text in items if item == "repair"]:
        sheet.notes.warnings.append(f"repairs were made before the export: {listing(repairs, 4)}")
    return Found(ABOUT, simulated=any(item == "simulated" for item, _ in items))


def loans(sheet: Sheet, context: Context) -> Found | None:
    if not is_of("loans", sheet, context, "facility", "lender"):
        return None
    facility, lender = sheet.require("facility"), own_column(sheet, "lender", context)
    dated = sheet.find("start") is None and sheet.find("date") is not None
    start = sheet.require("date" if dated else "start")
    end, role, amount = map(sheet.find, ("end", "role", "amount"))
    lenders = firms_of(sheet, lender, context)
    frame = pd.DataFrame(
        {"facility": sheet.texts(facility), "lender": lenders, "start": sheet.dates(start)}
    )
    if end is not None:
        frame["end"] = sheet.dates(end, required=False)
        sheet.refuse((frame["end"] < frame["start"]).to_numpy(), end, "is before the start.")
    if role is not None:
        frame["role"] = sheet.texts(role, required=False)
    if amount is not None:
        frame["amount"] = amounts(sheet, amount, "loans", context)
    used = {"facility": facility, "lender": lender, "start": start, "end": end, "role": role}
    return found("Loan records", "loans", sheet, frame, used | {"amount": amount})


def mergers(sheet: Sheet, context: Context) -> Found | None:
    """From its date, a lender counts as its parent. With no date, it is only another name."""
    if not is_of("mergers", sheet, context, "lender", "parent"):
        return None
    lender, parent = sheet.require("lender"), sheet.require("parent")
    date = next(
        (c for c in map(sheet.find, ("date", "merger_date", "start")) if c is not None), None
    )
    frame = pd.DataFrame(
        {
            "date": pd.NaT if date is None else sheet.dates(date, required=False),
            "lender": firms_of(sheet, lender, context),
            "parent": firms_of(sheet, parent, context),
        }
    )
    frame["date"] = frame["date"].astype("M8[ns]").fillna(UNDATED)
    frame = without_repeats(sheet, frame, ["date", "lender"], parent)
    used = {"lender": lender, "parent": parent, "date": date}
    return found("Lenders' parents and aliases", "mergers", sheet, frame, used)


def crises(sheet: Sheet, context: Context) -> Found | None:
    if not is_of("crises", sheet, context, "start", "end"):
        return None
    # A crisis may also be a single dated event.
    events = sheet.find("start") is None and sheet.find("date") is not None
    start, end = map(sheet.require, ("date", "date") if events else ("start", "end"))
    texts = [c for c in range(len(sheet.header)) if c not in (start, end) and sheet.is_text(c)]
    name = texts[0] if texts and sheet.find("name") is None else sheet.require("name")
    frame = pd.DataFrame(
        {
            "name": sheet.texts(name),
            "start": sheet.dates(start, starts=True),
            # One with no end is still going on.
            "end": sheet.dates(end, required=False).fillna(pd.Timestamp(BOUNDS[1]).as_unit("ns")),
        }
    )
    sheet.refuse((frame["end"] < frame["start"]).to_numpy(), end, "is before the start.")
    return found(
        "List of crises", "crises", sheet, frame, {"name": name, "start": start, "end": end}
    )


def firms(sheet: Sheet, context: Context) -> Found | None:
    if not is_of("firms", sheet, context, "firm"):
        return None
    key = sheet.require("firm")
    fields = {name: c for name in FIRM_FIELDS if (c := sheet.find(name, [key])) is not None}
    if not context.role and (
        not fields or sheet.find("date") is not None or 0 in sheet.date_columns
    ):
        return None
    frame = pd.DataFrame({"firm": firms_of(sheet, key, context)})
    for name, column in fields.items():
        texts = sheet.texts(column, required=False)
        # NA is Namibia.
        frame[name] = ["" if is_missing(text) and text != "NA" else text for text in texts]
    frame = without_repeats(sheet, frame, ["firm"], key).set_index("firm")
    extras = {
        field: column
        for column, title in enumerate(sheet.header)
        if (field := field_of(title)) in ("scores", "ratings") and field and not context.role
    }
    columns = [
        ValueColumn(sheet, c, None, sheet.header[c], by=key, field=f) for f, c in extras.items()
    ]
    result = found("List of firms", "firms", sheet, frame, {"firm": key, **fields, **extras})
    result.pieces += assign("", columns, context).pieces
    return result
