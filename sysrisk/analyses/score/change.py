"""Why the score moved between two dates, by Shapley values."""

from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pandas as pd

from sysrisk.analyses.score.system import System

CAUSES = ("scores", "links", "entry_and_exit")


def causes(before: System, after: System) -> dict[str, float]:
    """The earlier score, what each cause added, and the later score.

    A cause's part is what changing it adds, averaged over the six orders in which the three can
    change. A firm that is there on one date only has that date's weakness and links on both, so
    all of its effect is entry and exit. Both dates' links are on the later divisor.
    """
    firms = pd.Index(list(dict.fromkeys([*before.firms, *after.firms])))
    present, weakness, links = [], [], []
    for own, other in ((before, after), (after, before)):
        c, e = np.zeros(len(firms)), np.zeros((len(firms), len(firms)))
        for system in (other, own):
            at = firms.get_indexer(pd.Index(system.firms))
            c[at] = system.weakness
            e[np.ix_(at, at)] = on_divisor(system, after.divisor).links
        present.append(firms.isin(own.firms))
        weakness.append(c)
        links.append(e)
    scores = np.empty((2, 2, 2))
    for state in product((0, 1), repeat=3):
        c = weakness[state[0]] * present[state[2]]
        scores[state] = np.sqrt(c @ links[state[1]] @ c)

    parts = np.zeros(3)
    for order in permutations(range(3)):
        changed = [0, 0, 0]
        for cause in order:
            earlier, changed[cause] = scores[tuple(changed)], 1
            parts[cause] += (scores[tuple(changed)] - earlier) / 6
    added = dict(zip(CAUSES, parts.tolist(), strict=True))
    return {"before": float(scores[0, 0, 0]), **added, "after": float(scores[1, 1, 1])}


def on_divisor(system: System, divisor: float) -> System:
    links = system.links * (system.divisor / divisor)
    np.fill_diagonal(links, 1.0)
    return replace(system, links=links, divisor=divisor)


def by_firm(before: System, after: System) -> pd.DataFrame:
    """Each firm's contribution in both, which is NaN where it is absent. The changes sum to the
    score's."""
    sides = {"before": on_divisor(before, after.divisor), "after": after}
    table = pd.concat(
        {name: pd.Series(side.parts.contributions, side.firms) for name, side in sides.items()},
        axis=1,
    )
    change = table["after"].fillna(0.0) - table["before"].fillna(0.0)
    return table.assign(change=change).rename_axis("firm")
