"""The public data sets in `data/catalogue.toml`, and downloading one."""

import logging
import tomllib
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from urllib.parse import quote

import pandas as pd

from sysrisk.core import resources, stored, work
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note
from sysrisk.core.words import suggest
from sysrisk.dataset.assembly import assemble
from sysrisk.dataset.dataset import Dataset, contents_of
from sysrisk.dataset.loading import load
from sysrisk.dataset.roles import NO_SEGMENT
from sysrisk.dataset.spelling import Matcher

HOST = "https://raw.githubusercontent.com"
TIMEOUT_SECONDS = 30
ATTEMPTS = 3


@dataclass(frozen=True)
class CatalogueEntry:
    """`files` gives each path's SHA-256. `firms` is a file of names and segments that sysrisk
    adds, and `note` says how far to trust them."""

    name: str
    about: str
    credit: str
    licence: str
    repository: str
    commit: str
    files: dict[str, str]
    firms: str = ""
    note: str = ""

    def register(self) -> pd.DataFrame:
        return pd.read_csv(resources.folder("data") / self.firms, index_col="firm")

    @property
    def acknowledgement(self) -> str:
        return f"From {self.credit}, at commit {self.commit[:7]}. Licence: {self.licence}"


@cache
def catalogue() -> dict[str, CatalogueEntry]:
    text = (resources.folder("data") / "catalogue.toml").read_text(encoding="utf-8")
    return {name: CatalogueEntry(name, **entry) for name, entry in tomllib.loads(text).items()}


def public(name: str) -> CatalogueEntry:
    if name not in catalogue():
        raise InputError(f'There is no public data set "{name}". {suggest(name, catalogue())}')
    return catalogue()[name]


def known_labels(firms: pd.DataFrame) -> tuple[dict[tuple[str, str], str], str]:
    """Names and segments from the catalogue for firms that lack them, and how far to trust them."""
    for entry in (entry for entry in catalogue().values() if entry.firms):
        register = entry.register()
        matcher = Matcher(register.index)
        codes = {firm: code for firm in firms.index if (code := matcher.find(firm))}
        labels = {
            (firm, column): str(register.at[code, column])
            for firm, code in codes.items()
            for column, unset in (("name", firm), ("segment", NO_SEGMENT))
            if firms.at[firm, column] == unset
        }
        # One ticker in common, such as PNB or CUB, may be another country's firm.
        if labels and 2 * len(codes) > len(firms):
            return labels, entry.note
    return {}, ""


def fetch(name: str, *, mirror: str | None = None) -> Dataset:
    """Download a public data set, check its hashes, and read it.

    `mirror` is an address that serves the same paths in place of GitHub. Files already downloaded
    are not asked for again.

    >>> len(sysrisk.fetch("us-financials").firms)
    20
    """
    entry = public(name)
    base = f"{(mirror or HOST).rstrip('/')}/{entry.repository}/{entry.commit}"
    paths = work.each("Downloading", lambda path: _download(entry, base, path), list(entry.files))
    data = load(*paths, firms=entry.register()) if entry.firms else load(*paths)
    contents = contents_of(data)
    warnings = (*contents.warnings, *[Note(Kind.READING, entry.note)] * bool(entry.note))
    return assemble(replace(contents, credit=entry.acknowledgement, warnings=warnings), name)


def _download(entry: CatalogueEntry, base: str, path: str) -> Path:
    import pooch
    import requests

    pooch.get_logger().setLevel(logging.WARNING)
    address, folder = f"{base}/{quote(path)}", stored.cache_home() / "downloads" / entry.name
    downloader = pooch.HTTPDownloader(timeout=TIMEOUT_SECONDS)
    for _ in range(ATTEMPTS):
        try:
            known = f"sha256:{entry.files[path]}"
            return Path(pooch.retrieve(address, known, Path(path).name, folder, None, downloader))
        except requests.HTTPError as error:
            raise InputError(
                f"{address}: the server answered {str(error).partition(' for url')[0]}."
            ) from None
        except (requests.exceptions.ChunkedEncodingError, requests.Timeout):
            problem = "the connection was cut"
        except requests.RequestException:
            problem = "there is no connection to it"
        except ValueError:
            raise InputError(
                f"{address}: the file does not match its pinned hash, so it was thrown away. It "
                "was changed at the source or on the way."
            ) from None
        except OSError as error:
            raise InputError(f"{folder}: cannot be written ({error.strerror}).") from None
    raise InputError(f"{address}: {problem}. Run it again; finished files are kept.")
