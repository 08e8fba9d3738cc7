"""The `sysrisk` command."""

import gc
import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from sysrisk.cli.parser import build_parser
from sysrisk.core.errors import InputError

BAD_INPUT = 2
INTERRUPTED = 130


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Imports create a million lasting objects, which the collector takes a second to scan."""
    first = "pandas" not in sys.modules
    gc.disable()
    try:
        yield
    finally:
        if first:
            gc.freeze()
        gc.enable()


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe would otherwise use a code page that has no Δ.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")
    given = list(sys.argv[1:] if arguments is None else arguments)
    if not given or (given[0].startswith("-") and given[0] not in ("-h", "--help", "--version")):
        given.insert(0, "serve")
    options = build_parser().parse_args(given)
    try:
        module, _, function = options.run.partition(".")
        with _without_garbage_collection():
            run = getattr(import_module(f"sysrisk.cli.{module}"), function)
        run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"sysrisk: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python flushes again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
