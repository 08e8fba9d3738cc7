"""Set up a private environment in .venv, then open the dashboard or run the tests.

python run.py                 the dashboard, on the demo
python run.py test [ARGS]     the tests; ARGS go to pytest
python run.py reference       writes the reference page and the type stub anew
python run.py ARGS            the same as `sysrisk ARGS`
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(requirements: str) -> None:
    """Skipped when nothing that decides the environment has changed since it last succeeded."""
    inputs = ["pyproject.toml", "requirements.txt", requirements]
    contents = b"".join((ROOT / name).read_bytes() for name in inputs) + os.fsencode(ROOT)
    wanted = hashlib.sha256(contents).hexdigest()
    stamp = ENVIRONMENT / f"installed-{requirements}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {ENVIRONMENT}. This takes a minute or two, once.", file=sys.stderr)
    if not PYTHON.exists() or not any(ENVIRONMENT.glob("installed-*")):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "-r", requirements, "-e", "."], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip's message is above. Run this again to retry.")
    stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"sysrisk needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install("requirements-dev.txt")
        return subprocess.call([str(PYTHON), "-m", "pytest", *arguments[1:]], cwd=ROOT)
    if arguments == ["reference"]:
        install("requirements-dev.txt")
        return subprocess.call([str(PYTHON), "docs/make_reference.py"], cwd=ROOT)
    install("requirements.txt")
    command = [str(PYTHON), "-m", "sysrisk", *(arguments or ["serve", "demo", "--open"])]
    if os.name != "nt":
        # In place of this process, so that stopping it stops the server.
        os.execv(PYTHON, command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
