"""Results kept on disk, by data, settings and code. The cache is never needed: whatever goes
wrong with it, the result is computed instead."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from sysrisk.cache import codec, files
from sysrisk.cache.files import clear as clear
from sysrisk.core import work
from sysrisk.core.fingerprint import code_version, digest
from sysrisk.core.settings import Settings
from sysrisk.dataset.contents import Contents
from sysrisk.dataset.dataset import Dataset, contents_of

Value = TypeVar("Value")
# Windows kept from earlier runs, on top of all those of the latest run.
WINDOWS_KEPT = 500
_fingerprints: WeakKeyDictionary[Contents, str] = WeakKeyDictionary()


def key_of(value: Any) -> str:
    return digest(codec.encode(value)).hex()


def label(function: Callable[..., Any], history: bool | None = None) -> str:
    """An analysis's name in the cache. The command line and the pages share results by it."""
    return f"{function.__module__}.{function.__qualname__}{'' if history is False else ', whole'}"


def _name(what: str, data: Dataset, settings: Settings) -> str:
    if (contents := contents_of(data)) not in _fingerprints:
        _fingerprints[contents] = key_of(contents)
    selection = [data.name, list(data.firms.index), data.start, data.end]
    return f"{key_of([code_version(), what, _fingerprints[contents], selection, settings])}.result"


def holds(what: str, data: Dataset, settings: Settings) -> bool:
    return bool(files.most_bytes()) and files.holds(_name(what, data, settings))


def recall(what: str, data: Dataset, settings: Settings) -> Any:
    """Raises KeyError if it is not kept."""
    if not files.most_bytes():
        raise KeyError(what)
    return files.read(_name(what, data, settings))


def remembered(what: str, data: Dataset, settings: Settings, compute: Callable[[], Value]) -> Value:
    """The cached result, or else `compute()`, which may depend only on the other arguments."""
    if not files.most_bytes():
        return compute()
    with contextlib.suppress(KeyError):
        found: Value = recall(what, data, settings)
        return found
    with work.caching_in(_Windows(list(data.firms.index))):
        value = compute()
    files.write(_name(what, data, settings), value)
    return value


@dataclass(frozen=True)
class _Windows:
    """A history's results by window, keyed by each window's inputs so that new data reuse them.

    They share one file, since hundreds would take longer to read than to compute.
    """

    firms: list[str]

    def key(self, inputs: Any) -> str:
        return key_of(inputs)

    @contextlib.contextmanager
    def outputs(self, kind: Any, keys: list[str]) -> Iterator[dict[str, Any]]:
        name, known = f"{key_of([code_version(), kind, self.firms])}.windows", {}
        with contextlib.suppress(KeyError):
            known = files.read(name)
        before = len(known)
        try:
            yield known
        finally:
            # Also when the work is stopped, so that it resumes where it was.
            if len(known) > before:
                wanted = set(keys)
                kept = [*[key for key in known if key not in wanted][-WINDOWS_KEPT:], *keys]
                files.write(name, {key: known[key] for key in kept if key in known})
