"""A data set as files named by role, which any program can open and sysrisk can read back."""

import io
import zipfile
from pathlib import Path

import pandas as pd

from sysrisk.core import resources
from sysrisk.core.errors import InputError
from sysrisk.dataset import repairs
from sysrisk.dataset.dataset import Dataset, contents_of
from sysrisk.dataset.reading.layouts.records import ABOUT, EXPORT_VERSION
from sysrisk.dataset.roles import BY_FIRM, UNDATED
from sysrisk.present import export
from sysrisk.version import __version__


def tables(data: Dataset) -> dict[str, pd.DataFrame]:
    """With accepted repairs made. `about` lists them, and marks simulated data."""
    contents = contents_of(data)
    rows = [
        ("format_version", str(EXPORT_VERSION)),
        ("sysrisk_version", __version__),
        ("data", data.name),
        *([("simulated", export.SIMULATED)] * data.simulated),
        *([("credit", contents.credit)] * bool(contents.credit)),
        *(
            ("repair", f"{r.firm} ({r.date:%Y-%m-%d}), {r.kind}: {repairs.described(r)}")
            for r in contents.repairs
        ),
    ]
    found = {ABOUT: pd.DataFrame(rows, columns=["item", "value"])}
    for role, frame in repairs.applied(contents.frames, contents.repairs).items():
        if role in BY_FIRM and list(frame.index) == [UNDATED]:
            frame = frame.iloc[0].rename_axis("firm").to_frame(role[:-1])
        elif "date" in frame and (frame["date"] == UNDATED).all():
            frame = frame.drop(columns="date")
        elif role == "mergers":
            frame = frame.assign(date=frame["date"].mask(frame["date"] == UNDATED))
        elif kinds := contents.kinds.get(role):
            row = pd.DataFrame([kinds], pd.Index(["kind"], name="date"), frame.columns)
            dated = frame.set_axis(pd.DatetimeIndex(frame.index).strftime("%Y-%m-%d"))
            frame = pd.concat([row.astype(object), dated.astype(object)])
        found[role] = frame
    return found


def _files(data: Dataset) -> dict[str, bytes]:
    return {f"{name}.csv": export.csv_file(table, False) for name, table in tables(data).items()}


def _zipped(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def as_zip(data: Dataset) -> bytes:
    return _zipped(_files(data))


def templates() -> bytes:
    """A zip with a small example of each role."""
    folder = resources.folder("data") / "templates"
    return _zipped({path.name: path.read_bytes() for path in sorted(folder.glob("*.csv"))})


def save(data: Dataset, target: Path) -> None:
    """A workbook or a zip if `target` is named so, and otherwise a folder."""
    if target.suffix.lower() == ".xlsx":
        files = {target: export.workbook(tables(data))}
    elif target.suffix.lower() == ".zip":
        files = {target: as_zip(data)}
    else:
        files = {target / name: content for name, content in _files(data).items()}
    # These names are those of a user's own input files.
    for path in filter(Path.exists, files):
        raise InputError(f"{path} exists already. Export to a new place.")
    export.write_files(files, target)
