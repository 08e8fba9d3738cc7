"""Which of a network's links are shown, how wide, and what is said of each on hover."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.analyses.network.analysis import NetworkResult
from sysrisk.analyses.network.figures import FIGURES, IN_WEIGHT_UNITS, in_display_units
from sysrisk.analyses.network.periods import PeriodsResult
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of

MOST_EDGES = 200
SURE = 0.8
NODE_TIPS = ("out_strength", "in_strength", "out_degree", "in_degree", "centrality", "pagerank")
EDGE_TIPS = ("coefficient", "t_statistic", "f_statistic", "p_value", "adjusted_p_value")
UNITS = {"tail": " basis points", "granger": " links", "spillover": "% of variance"}


@dataclass(frozen=True)
class Filter:
    """`strongest` is a share of the links, or None for as many as can be read. `sure` is the least
    confidence. The limit of `MOST_EDGES` never hides a link of the firm in `focus`."""

    strongest: float | None = None
    sure: float = 0.0
    focus: str | None = None

    def __call__(self, edges: pd.DataFrame) -> pd.DataFrame:
        if self.strongest is not None:
            # Links that tie at the cut are all kept.
            ranks = edges["size"].rank(ascending=False, method="min")
            edges = edges[ranks <= np.ceil(round(self.strongest * len(edges), 9))]
        if "confidence" in edges:
            edges = edges[edges["confidence"] >= self.sure]
        if self.strongest is None:
            own = edges[["source", "target"]].eq(self.focus).any(axis=1)
            edges = edges[own | (edges["size"].rank(ascending=False, method="first") <= MOST_EDGES)]
        return edges


def sized(result: NetworkResult) -> pd.DataFrame:
    """The edges in display units, strongest first. Granger links all weigh 1, so their `size` is
    the evidence: the absolute t statistic, or the root of F."""
    edges = in_display_units(result.edges, str(result.settings.kind))
    size = edges["weight"]
    if "t_statistic" in edges:
        size = edges["t_statistic"].abs()
    elif "f_statistic" in edges:
        size = edges["f_statistic"] ** 0.5
    return edges.assign(size=size).sort_values("size", ascending=False, kind="stable")


def size_unit(result: NetworkResult) -> str:
    evidence = "t statistic" if "t_statistic" in result.edges else "root of F"
    units = {"tail": "basis points", "granger": evidence, "spillover": "% of variance"}
    return (units | {"exposures": "amount", "loans": "loans shared"}).get(
        str(result.settings.kind), "weight"
    )


def _lines(table: pd.DataFrame, columns: tuple[str, ...], kind: str) -> list[str]:
    texts = [""] * len(table)
    for column in (column for column in columns if column in table):
        heading, write = FIGURES[column].label, FIGURES[column].write
        unit = UNITS.get(kind, "") if column in IN_WEIGHT_UNITS else ""
        cells = zip(texts, table[column].tolist(), strict=True)
        texts = [f"{text}\n{heading}: {write(value)}{unit}" for text, value in cells]
    return texts


def _titles(edges: pd.DataFrame, names: pd.Series) -> list[str]:
    name = names.to_dict()
    pairs = zip(edges["source"].tolist(), edges["target"].tolist(), strict=True)
    return [f"{name[source]} \u2192 {name[target]}" for source, target in pairs]


def _joined(*parts: list[str]) -> list[str]:
    return ["".join(texts) for texts in zip(*parts, strict=True)]


def firm_nodes(nodes: pd.DataFrame, kind: str, firms: pd.DataFrame) -> pd.DataFrame:
    nodes = in_display_units(nodes, kind)
    shown = NODE_TIPS[2:] if kind == "granger" else NODE_TIPS
    tips = _joined(list(firms["name"][nodes.index]), _lines(nodes, shown, kind))
    return pd.DataFrame({"size": nodes["out_strength"], "tip": tips})


def firm_edges(edges: pd.DataFrame, kind: str, names: pd.Series) -> pd.DataFrame:
    """The edges of `sized`, with the width, hover text and style of each."""
    columns = (*["weight"] * (kind != "granger"), *EDGE_TIPS)
    tips, classes = [_titles(edges, names), _lines(edges, columns, kind)], [""] * len(edges)
    if "confidence" in edges:
        shares = edges["confidence"].tolist()
        tips.append([f"\nFound in {share:.0%} of bootstrap samples" for share in shares])
        classes = ["" if share >= SURE else "unsure" for share in shares]
    share = (edges["size"] / edges["size"].max()) ** (3 if kind == "granger" else 1)
    return edges.assign(share=share.fillna(1.0), tip=_joined(*tips), classes=classes)


def flows(edges: pd.DataFrame, segments: pd.Series) -> pd.DataFrame:
    """The weights summed by the source's segment (rows) and the target's."""
    names = segments.unique()
    sums = edges.groupby([edges[end].map(segments) for end in ("source", "target")])["weight"].sum()
    return sums.unstack().reindex(index=names, columns=names).fillna(0.0)


def collapsed(matrix: pd.DataFrame, kind: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The nodes and edges of `flows`."""
    unit, within = UNITS.get(kind, ""), pd.Series(np.diag(matrix), matrix.index)
    sent, received = matrix.sum(axis=1) - within, matrix.sum(axis=0) - within
    parts = {"To other segments": sent, "From other segments": received, "Within it": within}
    tips = [
        "\n".join([name, *(f"{k}: {formats.figures(v[name])}{unit}" for k, v in parts.items())])
        for name in matrix.index
    ]
    edges = matrix.melt(var_name="target", value_name="weight", ignore_index=False)
    edges = edges.reset_index(names="source")
    edges = edges[(edges["source"] != edges["target"]) & (edges["weight"] > 0)]
    titles = _titles(edges, matrix.index.to_series())
    return pd.DataFrame({"size": sent + within, "tip": tips}), edges.assign(
        share=edges["weight"] / edges["weight"].max(),
        tip=_joined(titles, _lines(edges, ("weight",), kind)),
        classes="",
    )


def changed(result: PeriodsResult) -> pd.DataFrame:
    """The links gained and lost, largest first, including those of firms that came or went."""
    kind = str(result.settings.kind)
    edges = in_display_units(result.changes[result.changes["change"] != "kept"], kind)
    gained = edges["change"].isin(["gained", "entered"])
    size = edges["after"].where(gained, edges["before"])
    words = {"entered": "Came with a firm", "exited": "Went with a firm"}
    details = [
        f"\n{words.get(change, change.capitalize())}"
        + (f": {formats.figures(value)}{UNITS.get(kind, '')}" if kind != "granger" else "")
        for change, value in zip(edges["change"], size, strict=True)
    ]
    return edges.assign(
        size=size,
        # Squared, since in colour the many weak links would hide the strong.
        share=(size / size.max()) ** 2 * (0.2 if kind == "granger" else 1),
        tip=_joined(_titles(edges, names_of(result)), details),
        classes=np.where(gained, "gained", "lost"),
    ).sort_values("size", ascending=False, kind="stable")
