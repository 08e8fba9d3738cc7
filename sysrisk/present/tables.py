"""Tables as a reader sees them."""

import pandas as pd

from sysrisk.core.figures import Figures
from sysrisk.present import formats


def as_text(table: pd.DataFrame, figures: Figures) -> pd.DataFrame:
    """Each column written out, under its label. One that is not declared raises KeyError."""
    cells = {name: formats.column_text(table[name], figures[name].write) for name in table.columns}
    return pd.DataFrame(cells).rename(columns=lambda name: figures[name].label)
