"""The first run compiles the numerical kernels. Later runs load them from Numba's cache."""

import sys
import threading

import numpy as np
from numba.core import event

from sysrisk.network.walks import walks
from sysrisk.quantile.regression import fit_quantile


class _Announcer(event.Listener):
    announced = False

    def on_start(self, _: event.Event) -> None:
        if not self.announced:
            self.announced = True
            print("Compiling a routine for this machine. Later runs reuse it.", file=sys.stderr)

    def on_end(self, _: event.Event) -> None:
        pass


def announce_compiling() -> None:
    event.register("numba:compile", _Announcer())


def prepare_solver() -> None:
    """In the background, so that it is ready by the time a page needs it."""

    def prepare() -> None:
        fit_quantile(np.eye(3), np.ones(3), 0.5)
        walks(1 - np.eye(3))

    threading.Thread(target=prepare, daemon=True).start()
