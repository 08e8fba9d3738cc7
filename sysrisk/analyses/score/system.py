"""All that a score rests on at one date, and the tables that open it into parts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from sysrisk.analyses.network.centrality import eigenvector_centrality
from sysrisk.analyses.score import das
from sysrisk.core.arrays import Booleans, Floats


@dataclass(frozen=True)
class System:
    """`weakness` is C and `links` is E: the network's weights over `divisor`, with ones on the
    diagonal. Only an entry above `floor` is counted as a link. `amounts` says they are money."""

    firms: list[str]
    segments: list[str]
    weakness: Floats
    links: Floats
    divisor: float = 1.0
    floor: float = 0.0
    amounts: bool = False

    @cached_property
    def parts(self) -> das.Score:
        return das.das_score(self.links, self.weakness, self.floor)

    @property
    def linked(self) -> Booleans:
        return das.linked(self.links, self.floor)

    def figures(self) -> dict[str, float]:
        return {
            "score": self.parts.score,
            "normalised_score": self.parts.normalised_score,
            "fragility": self.parts.fragility,
            "firms": len(self.firms),
            "edges": int(self.linked.sum()),
            "divisor": self.divisor,
        }

    def by_firm(self, form: str) -> pd.DataFrame:
        centrality = eigenvector_centrality(self.links, form)
        return pd.DataFrame(
            {
                "compromise": self.weakness,
                "contribution": self.parts.contributions,
                "increment": self.parts.increments,
                "centrality": centrality,
                "criticality": self.weakness * centrality,
                "out_degree": self.linked.sum(axis=1),
                "in_degree": self.linked.sum(axis=0),
            },
            index=pd.Index(self.firms, name="firm"),
        )

    def by_segment(self) -> pd.DataFrame:
        codes, names = pd.factorize(pd.Index(self.segments))
        contributions = np.bincount(codes, self.parts.contributions)
        return pd.DataFrame(
            {
                "firms": np.bincount(codes),
                "contribution": contributions,
                "share": contributions / (self.parts.score or np.nan),
            },
            index=pd.Index(names, name="segment"),
        )

    def degrees(self) -> pd.DataFrame:
        """How many firms have each number of outgoing links, and of incoming ones."""
        out, into = self.linked.sum(axis=1), self.linked.sum(axis=0)
        size = max(out.max(), into.max()) + 1
        counts = {
            "firms_sending": np.bincount(out, minlength=size),
            "firms_receiving": np.bincount(into, minlength=size),
        }
        return pd.DataFrame(counts).rename_axis("degree")

    def edges(self) -> pd.DataFrame:
        """E without its diagonal."""
        sources, targets = np.nonzero(das.linked(self.links, 0.0))
        firms = pd.Index(self.firms)
        weights = self.links[sources, targets]
        return pd.DataFrame({"source": firms[sources], "target": firms[targets], "weight": weights})

    def cross_risk(self) -> pd.DataFrame:
        values = das.cross_risk(self.links, self.weakness)
        return pd.DataFrame(values, pd.Index(self.firms, name="firm"), self.firms)
