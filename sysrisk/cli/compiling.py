"""The first run compiles the numerical kernels. Later runs load them from Numba's cache."""

import sys
import threading
from importlib import import_module

import numpy as np
import pandas as pd
from numba.core import event

from sysrisk.analyses.credit.volatility import garch_volatility
from sysrisk.analyses.network.centrality import eigenvector_centrality, strengths_and_degrees
from sysrisk.analyses.network.shortest_paths import path_centralities
from sysrisk.analyses.network.student import two_sided_p_values
from sysrisk.analyses.network.tail_fit import design_of
from sysrisk.core.resources import late_import
from sysrisk.dataset.states import plainly_independent
from sysrisk.quantile.regression import fit_quantile

SLOW_LIBRARIES = (
    "statsmodels.tsa.stattools",
    "statsmodels.multivariate.factor_rotation",
    "sklearn.linear_model",
)


class _Announcer(event.Listener):
    announced = False

    def on_start(self, _: event.Event) -> None:
        if not self.announced:
            self.announced = True
            print(
                "Compiling for this machine, which can take half a minute. Later runs reuse it.",
                file=sys.stderr,
            )

    def on_end(self, _: event.Event) -> None:
        pass


def announce_compiling() -> None:
    event.register("numba:compile", _Announcer())


def load_kernels() -> None:
    """Calls each once, on next to nothing."""
    weights = 1 - np.eye(3)
    fit_quantile(weights, np.ones(3), 0.5)
    plainly_independent(weights)
    design_of(weights, weights)
    path_centralities(weights)
    strengths_and_degrees(weights, 0.0)
    eigenvector_centrality(weights)
    two_sided_p_values(weights, np.ones(3))
    garch_volatility(pd.Series(np.sin(np.arange(20.0))))


def prepare() -> None:
    """In the background, so that kernels and slow libraries are there before a page needs them."""

    def load() -> None:
        load_kernels()
        for library in SLOW_LIBRARIES:
            with late_import:
                import_module(library)

    threading.Thread(target=load, daemon=True).start()
