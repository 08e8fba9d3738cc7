"""How often the Drivers regression finds an interaction that is not there, at the 5% level.

python benchmarks/interaction.py
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import pandas as pd

from tests.analyses.drivers.panels import main_regression, simulated

PANELS = 1000

if __name__ == "__main__":
    for skewed in (False, True):
        for firms in (20, 40, 264):
            found = pd.DataFrame(
                main_regression(simulated(seed, firms=firms, skewed=skewed)).coefficients.iloc[3]
                for seed in range(PANELS)
            )
            usual, jackknife = (found[name] < 0.05 for name in ("p_value", "jackknife_p_value"))
            print(
                f"{firms:3} firms, {'skewed' if skewed else 'normal'} centrality: clustered "
                f"{usual.mean():.1%}, and with the jackknife {(usual & jackknife).mean():.1%}"
            )
