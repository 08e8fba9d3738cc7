"""The stored format. docs/store.md describes it; any change to it needs a new version."""

import datetime as dt
import hashlib
import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from sysrisk.core import stored
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note
from sysrisk.dataset.contents import Assignment, Contents, Finding, Reading
from sysrisk.dataset.matching import firm_codes
from sysrisk.dataset.reading.mapping import Rules
from sysrisk.dataset.roles import RECORDS
from sysrisk.version import __version__

FORMAT_VERSION = 1


class Damaged(Exception):
    """The files do not hold what the manifest says."""


def as_bytes(content: dict[str, Any]) -> bytes:
    """A file's name may hold lone surrogates. Their backslash escapes are valid JSON too."""
    text = json.dumps(content, indent=1, ensure_ascii=False) + "\n"
    return text.encode(errors="backslashreplace")


def write_tables(contents: Contents, folder: Path) -> dict[str, Any]:
    """Writes the tables, and returns the manifest that names them."""
    tables = {}
    for role, frame in contents.frames.items():
        content = _parquet(role, frame)
        sha256 = hashlib.sha256(content).hexdigest()
        name = f"{role}-{sha256[:16]}.parquet"
        stored.write(folder / name, content)
        tables[role] = {
            "file": name,
            "sha256": sha256,
            "from": contents.origins.get(role, ""),
            "kinds": dict(contents.kinds.get(role, {})),
        }
    market = next((f for r, f in contents.frames.items() if r in ("prices", "returns")), None)
    dates = pd.Index([]) if market is None else market.index
    return {
        "format_version": FORMAT_VERSION,
        "sysrisk_version": __version__,
        "saved": dt.datetime.now(dt.UTC).isoformat(timespec="seconds"),
        "firms": len(firm_codes(contents.frames)),
        "first": f"{dates[0]:%Y-%m-%d}" if len(dates) else "",
        "last": f"{dates[-1]:%Y-%m-%d}" if len(dates) else "",
        "simulated": contents.simulated,
        "credit": contents.credit,
        "tables": tables,
        "mapping": contents.rules.as_json(),
        "repairs": [_finding_as_json(repair) for repair in contents.repairs],
        "flaws": [_finding_as_json(flaw) for flaw in contents.flaws],
        "warnings": list(contents.warnings),
        "sources": [asdict(reading) for reading in contents.readings],
    }


def contents_of(content: dict[str, Any], folder: Path) -> Contents:
    try:
        tables = content["tables"]
        return Contents(
            frames={role: _frame(role, folder, table) for role, table in tables.items()},
            kinds={role: table["kinds"] for role, table in tables.items() if table["kinds"]},
            origins={role: table["from"] for role, table in tables.items()},
            warnings=tuple(map(_note, content["warnings"])),
            flaws=tuple(map(_finding, content["flaws"])),
            repairs=tuple(map(_finding, content["repairs"])),
            readings=tuple(map(_reading, content["sources"])),
            rules=Rules.from_json(content["mapping"], "Its mapping"),
            simulated=content["simulated"],
            credit=content["credit"],
        )
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise Damaged(f"its manifest lacks or garbles {error}") from None


def _parquet(role: str, frame: pd.DataFrame) -> memoryview:
    """Plain columns with no pandas metadata, so that any reader opens them, now or later."""
    if role in RECORDS and role != "firms":
        table = pa.Table.from_pandas(frame, preserve_index=False).replace_schema_metadata()
    else:
        columns = [pa.array(frame.index), *(pa.array(values) for _, values in frame.items())]
        table = pa.Table.from_arrays(columns, [str(frame.index.name), *frame.columns])
    sink = pa.BufferOutputStream()
    pq.write_table(table, sink, compression="zstd", use_dictionary=role in RECORDS)
    return memoryview(sink.getvalue())


def _frame(role: str, folder: Path, entry: dict[str, Any]) -> pd.DataFrame:
    name = Path(entry["file"]).name
    try:
        content = (folder / name).read_bytes()
    except OSError as error:
        raise Damaged(f"{name} cannot be read ({error.strerror})") from None
    if hashlib.sha256(content).hexdigest() != entry["sha256"]:
        raise Damaged(f"{name} does not match its hash")
    table = pq.ParquetFile(pa.BufferReader(content)).read()
    if role in RECORDS:
        frame: pd.DataFrame = table.to_pandas()
        return frame.set_index("firm") if role == "firms" else frame
    dates = pd.DatetimeIndex(table.column(0).to_numpy(), name="date").as_unit("ns")
    values = np.empty((table.num_columns - 1, len(dates)))
    for position, row in enumerate(values, start=1):
        row[:] = table.column(position).to_numpy()
    return pd.DataFrame(values.T, dates, table.column_names[1:], copy=False)


def _finding_as_json(finding: Finding) -> dict[str, Any]:
    dates = {"date": f"{finding.date:%Y-%m-%d}", "until": f"{finding.until:%Y-%m-%d}"}
    return asdict(finding) | dates


def _finding(entry: dict[str, Any]) -> Finding:
    return Finding(**entry | {key: pd.Timestamp(entry[key]) for key in ("date", "until")})


def _reading(entry: dict[str, Any]) -> Reading:
    columns = tuple(Assignment(**column) for column in entry["columns"])
    return replace(Reading(**entry), columns=columns, remarks=tuple(entry["remarks"]))


def _note(text: str) -> Note:
    """Format 1 keeps a warning's text alone, so its kind is read back from these fixed words."""
    marks = {
        "Roles were guessed, and can be assigned otherwise:": Kind.GUESSED,
        "The last update, from ": Kind.UPDATE,
        " may be one firm, but ": Kind.DOUBTFUL,
    }
    return Note(next((kind for mark, kind in marks.items() if mark in text), Kind.READING), text)
