"""How numerical routines are compiled, and kept for the next run."""

import contextlib
import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from sysrisk.core.arrays import Floats

# Numba's type annotations leave out several of its options.
njit: Any = numba.njit
Routine = TypeVar("Routine", bound=Callable[..., Any])
# No "nnan" or "ninf": the solver's checks must see a NaN or an infinite penalty.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}


@cache
def _digest(folder: Path) -> str:
    sources = [path.read_bytes() for path in sorted(folder.glob("*.py"))]
    compiled = [text for text in sources if b"sysrisk.core.compiled" in text or b"numba" in text]
    return hashlib.sha256(b"".join([Path(__file__).read_bytes(), *compiled])).hexdigest()[:8]


def kernel(function: Routine) -> Routine:
    """Called from Python, without the interpreter's lock. It may use routines of its own folder."""
    # Numba's cache notices changes only to this function's own file. A digest of the folder in the
    # name makes it recompile when a routine that it calls changes.
    function.__qualname__ += f"_{_digest(Path(inspect.getfile(function)).parent)}"
    compiled = njit(nogil=True, **_OPTIONS)(function)
    # With nowhere to write, every run compiles.
    with contextlib.suppress(RuntimeError):
        compiled.enable_caching()
    return cast(Routine, compiled)


def routine(function: Routine) -> Routine:
    """Called from compiled code only."""
    return cast(Routine, njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inner(function: Routine) -> Routine:
    """A routine that creates no array, and so is spared Numba's atomic counting of references."""
    return cast(Routine, njit(no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function))


def inlined(function: Routine) -> Routine:
    """An `inner` routine so short that calling it would cost as much as running it."""
    options = {"no_cpython_wrapper": True, "_nrt": False, "forceinline": True}
    return cast(Routine, njit(**options, **_OPTIONS)(function))


def plain(values: Floats) -> Floats:
    """As a writable C-ordered float array, since Numba compiles anew for each kind of array."""
    values = np.ascontiguousarray(values, float)
    return values if values.flags.writeable else values.copy()
