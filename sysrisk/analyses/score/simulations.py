"""The score of random networks: Exhibits 8 and 9 of Das (2016), and the first on real weakness."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sysrisk.analyses.score.scorer import Scorer
from sysrisk.analyses.score.settings import SimulationSettings
from sysrisk.core import work
from sysrisk.core.arrays import Floats
from sysrisk.core.result import Result
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import provenance

CHANCES = np.arange(1, 11) / 20
FIRMS, CONNECTIVITY_DRAWS = 50, 100
SIZES, SPLITTING_DRAWS = range(10, 101, 10), 5000
# The paper does not say how many links it holds fixed. This is half of what 10 firms allow.
LINKS = 45
OWN_DRAWS = 200


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SimulationResult(Result[SimulationSettings]):
    """Each table has the mean `score` over random networks, and the range of 90% of them.

    `connectivity` and `splitting` are the paper's, and use no data. `random_links` keeps the real
    firms' weakness. `system` has the real score, with that of its own links shuffled among the
    pairs of firms, and the share of shuffles that score lower.
    """

    system: pd.DataFrame
    random_links: pd.DataFrame
    connectivity: pd.DataFrame
    splitting: pd.DataFrame


def score_simulations(data: Dataset, settings: SimulationSettings) -> SimulationResult:
    """How the score depends on the number of links and of firms.

    >>> sysrisk.score_simulations(data, seed=1).random_links["score"].is_monotonic_increasing
    True
    """
    scorer = Scorer(data, settings)
    paper, own = np.random.default_rng(settings.seed).spawn(2)
    connectivity = [
        {"density": chance, **_spread(random_scores(paper, FIRMS, chance, CONNECTIVITY_DRAWS))}
        for chance in CHANCES
    ]
    splitting = [
        {
            "fixed": fixed,
            "firms": n,
            **_spread(random_scores(paper, n, links / n / (n - 1), SPLITTING_DRAWS)),
        }
        for n in SIZES
        for fixed, links in (("total links", LINKS), ("links per firm", LINKS * n / SIZES[0]))
    ]

    system = scorer.system
    # Sorted, so that the order of the firms in the data cannot change the draws.
    c, pairs = np.sort(system.weakness), ~np.eye(len(system.firms), dtype=bool)
    products, weights = np.outer(c, c)[pairs], np.sort(system.links[pairs])
    densities = np.arange(21) / 20

    def draw(_: int) -> Floats:
        # A pair is linked at every density above its own random number.
        first = np.searchsorted(densities, own.random(len(products)), "right")
        linked = np.bincount(first, products, len(densities)).cumsum()
        scores: Floats = np.sqrt(c @ c + np.append(linked, own.permutation(weights) @ products))
        return scores

    *by_density, shuffled = np.transpose(work.each("Drawing networks", draw, range(OWN_DRAWS)))
    real = {
        "score": system.parts.score,
        "density": weights.mean(),
        **{f"shuffled_{name}": value for name, value in _spread(shuffled).items()},
        "share_lower": np.mean(shuffled < system.parts.score * (1 - 1e-12)),
    }
    return SimulationResult(
        system=pd.DataFrame([real]),
        random_links=pd.DataFrame(
            [{"density": d, **_spread(s)} for d, s in zip(densities, by_density, strict=True)]
        ),
        connectivity=pd.DataFrame(connectivity),
        splitting=pd.DataFrame(splitting),
        settings=replace(settings, **scorer.settings.options()),
        **provenance(data, scorer.graph.date, scorer.graph.left_out, scorer.warnings),
    )


def random_scores(random: np.random.Generator, firms: int, chance: float, draws: int) -> Floats:
    """Each firm's C is 0, 1 or 2 alike, and each directed link is there with this chance.

    Only the number of links among the pairs whose C multiply to 1, 2 and 4 matters, so those
    counts are drawn rather than whole matrices.
    """
    _, ones, twos = random.multinomial(firms, [1 / 3] * 3, draws).T
    pairs = np.array([ones * (ones - 1), 2 * ones * twos, twos * (twos - 1)])
    scores: Floats = np.sqrt(ones + 4 * twos + np.array([1, 2, 4]) @ random.binomial(pairs, chance))
    return scores


def _spread(scores: Floats) -> dict[str, float]:
    lower, upper = np.quantile(scores, [0.05, 0.95])
    return {"score": float(scores.mean()), "lower": float(lower), "upper": float(upper)}
