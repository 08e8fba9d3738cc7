"""Compiling: said, kept for later, renewed with the source, and possible with no disk."""

import os
import subprocess
import sys

HELPER = "from sysrisk.core.compiled import routine\n@routine\ndef value():\n    return {}\n"
PROGRAM = """
from sysrisk.cli.compiling import announce_compiling
from sysrisk.core.compiled import kernel
from helper import value

@kernel
def answer():
    return value()

announce_compiling()
print(answer())
"""


def run(folder, value, **environment):
    """The answer, and whether it said that it was compiling."""
    (folder / "helper.py").write_text(HELPER.format(value))
    if not (program := folder / "program.py").exists():
        program.write_text(PROGRAM)
    inherited = {name: text for name, text in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    command, given = [sys.executable, "-B", program], inherited | environment
    done = subprocess.run(command, env=given, capture_output=True, text=True, check=True)
    return int(done.stdout), "Compiling" in done.stderr


def test_code_is_kept_until_any_file_behind_it_changes(tmp_path):
    assert [run(tmp_path, value) for value in (1, 1, 2)] == [(1, True), (1, False), (2, True)]


def test_with_nowhere_to_write_it_compiles_each_time(tmp_path):
    # A file where each folder should be, since permissions do not bind an administrator.
    (blocked := tmp_path / "__pycache__").touch()
    nowhere = dict.fromkeys(("HOME", "XDG_CACHE_HOME"), str(blocked))
    assert [run(tmp_path, 1, **nowhere) for _ in range(2)] == [(1, True)] * 2
