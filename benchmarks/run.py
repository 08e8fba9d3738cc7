"""Every benchmark of speed and memory in docs/performance.md, one after another.

    python benchmarks/run.py DATA_FOLDER

It takes about an hour and a half. Each script also runs by itself.
"""

import subprocess
import sys
from pathlib import Path

from common import machine

ON_REAL_DATA = ("engine", "waiting", "pages", "scale", "covar", "department")
SIMULATED = ("sliders", "importing", "loans", "memory", "fuzz")


def main(folder: str) -> int:
    print(machine())
    failed = []
    for name in (*ON_REAL_DATA, *SIMULATED):
        print(f"\n## {name}\n", flush=True)
        script = Path(__file__).with_name(f"{name}.py")
        if subprocess.call([sys.executable, script, *[folder] * (name in ON_REAL_DATA)]):
            failed.append(name)
    if failed:
        print(f"Failed: {', '.join(failed)}", file=sys.stderr)
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
