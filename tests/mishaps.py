"""Writers that run in a process of their own, to be ended, starved of disk, or raced."""

import contextlib
import io
import multiprocessing
import os
import signal
import sys

import filelock  # noqa: F401
import numpy as np
import rich.emoji  # noqa: F401

import sysrisk
import sysrisk.cli.data
from sysrisk import cache
from sysrisk.analyses.stress import saved
from sysrisk.cli.main import main
from sysrisk.core import stored, work
from sysrisk.core.settings import Settings
from sysrisk.dataset import store

WRITING_CODE = {stored.__file__, store.__file__, store.manifest.__file__, saved.__file__}
WRITING_CODE |= {cache.files.__file__}
REFUSED = 2
# Once here, rather than in every child.
work.each("", str, [0])


def processes():
    """Each is forked from one parent that has done the importing."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__])
    return context


def command(*arguments):
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        return main([str(argument) for argument in arguments])


def figures(data):
    return np.outer(data.table("prices").to_numpy(), np.arange(9))


def cached(data):
    return cache.remembered("figures", data, Settings(), lambda: figures(data))


def _remember(_):
    cached(sysrisk.load("banks"))


WRITERS = {
    "import": lambda files: command("import", files, "--name", "other"),
    "update": lambda files: command("import", files, "--name", "banks", "--update"),
    "save": lambda files: sysrisk.save(sysrisk.load(files), "banks", replace=True),
    "rename": lambda _: command("rename", "banks", "other"),
    "delete": lambda _: command("delete", "banks", "--yes"),
    "scenario": lambda _: saved.save("Oil", ["OIL=-30%", "VIX=10"]),
    "cache": _remember,
}


def status_of(writer, files):
    try:
        return WRITERS[writer](files) or 0
    except sysrisk.InputError:
        return REFUSED


def ended_at(home, writer, files, last, lines):
    """Kills itself at the `last` line of writing code, counted from when it first makes a folder
    to write in. `lines` is left holding how many it ran."""
    os.environ["SYSRISK_HOME"] = str(home)

    def trace(frame, event, _):
        if frame.f_code.co_filename not in WRITING_CODE:
            return None
        if event == "line" and (lines.value or frame.f_code is stored.make_private.__code__):
            lines.value += 1
            if lines.value == last:
                os.kill(os.getpid(), signal.SIGKILL)
        return trace

    sys.settrace(trace)
    sys.exit(status_of(writer, files))


def with_room_for(home, writer, files, size, fatal):
    """No file can grow past `size`. If that is `fatal`, the process ends in mid-write."""
    import resource

    os.environ["SYSRISK_HOME"] = str(home)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL if fatal else signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    sys.exit(status_of(writer, files))


def adding(home, start, file, in_python):
    """Adds a file's firms to the stored ones, and tries again when it is told to."""
    os.environ["SYSRISK_HOME"] = str(home)
    write, first = store.write, [True]

    def together(*arguments):
        # Every writer has read the same revision before any of them writes.
        if first and first.pop():
            start.wait(60)
        write(*arguments)

    store.write = together
    for _ in range(start.parties):
        with contextlib.suppress(sysrisk.InputError):
            if in_python:
                return sysrisk.save(sysrisk.load("banks", file), "banks", replace=True)
            if not command("import", file, "--name", "banks", "--update"):
                return None
    sys.exit(REFUSED)


def naming(home, start, fall):
    os.environ["SYSRISK_HOME"] = str(home)
    write = stored.write

    def slowly(path, content):
        # Without a lock, all would get here.
        with contextlib.suppress(Exception):
            start.wait(0.3)
        write(path, content)

    stored.write = slowly
    try:
        saved.save("Fall", [f"MARKET=-{fall}%"])
    except sysrisk.InputError:
        sys.exit(REFUSED)
