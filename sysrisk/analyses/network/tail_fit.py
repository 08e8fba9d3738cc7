"""A window's regressions for the tail-risk network. Risk is a positive loss."""

from dataclasses import dataclass

import numpy as np

from sysrisk.analyses.covar.model import fit_value_at_risk
from sysrisk.core import work
from sysrisk.core.arrays import Booleans, Floats, Integers
from sysrisk.core.compiled import kernel, plain
from sysrisk.quantile.gaps import alike
from sysrisk.quantile.regression import fit_quantile
from sysrisk.quantile.tuning import choose_penalties

FIRMS_AT_ONCE = 20


@dataclass(frozen=True)
class TailFit:
    """A row for each firm, with the intercept first. `links` is its regression on all firms and
    the states, whose λ is in `penalties`; `tail` and `median` are on the states alone.

    `var` and `median_var` are minus those two fits, averaged over the firm's own dates.
    """

    links: Floats
    penalties: Floats
    tail: Floats
    median: Floats
    var: Floats
    median_var: Floats
    fallbacks: int

    @property
    def coefficients(self) -> Floats:
        """Of source i in target j's regression."""
        return self.links[:, 1 : 1 + len(self.links)].T

    def series(self, states: Floats) -> dict[str, Floats]:
        """By date and firm. Network CoVaR is equation 10: minus a firm's fitted quantile with every
        other firm at its VaR. Network ΔCoVaR is equation 11."""
        var, median_var = (-(b[:, 0] + states @ b[:, 1:].T) for b in (self.tail, self.median))
        return {
            "var": var,
            "network_covar": -np.column_stack([np.ones(len(var)), -var, states]) @ self.links.T,
            "network_delta_covar": (var - median_var) @ self.coefficients,
        }


def design_of(returns: Floats, states: Floats) -> Floats:
    """The returns with gaps as zeros, then the states: centred, and as variable as the median
    firm, so that one penalty suits both."""
    design = plain(np.concatenate([returns, states], axis=1))
    _scale_states(design, returns.shape[1])
    return design


@kernel
def _scale_states(design: Floats, count: int) -> None:
    n, p = design.shape
    known, means, spreads = np.zeros(p), np.zeros(p), np.zeros(p)
    for i in range(n):
        for j in range(p):
            present = design[i, j] == design[i, j]
            known[j] += present
            means[j] += design[i, j] if present else 0.0
    for j in range(p):
        means[j] /= known[j]
    for i in range(n):
        for j in range(p):
            present = design[i, j] == design[i, j]
            spreads[j] += (design[i, j] - means[j]) ** 2 if present else 0.0
            design[i, j] = design[i, j] if present else 0.0
    typical = 0.0
    for j in range(p):
        spreads[j] = np.sqrt(spreads[j] / known[j])
    for j in range(count):
        rank = 0
        for other in range(count):
            rank += (spreads[other] < spreads[j]) | ((spreads[other] == spreads[j]) & (other < j))
        typical += spreads[j] / 2 * (int(rank == count // 2) + int(rank == (count - 1) // 2))
    for j in range(count, p):
        mean, factor = means[j], typical / spreads[j]
        for i in range(n):
            design[i, j] = (design[i, j] - mean) * factor


def fit_tail(returns: Floats, design: Floats, quantile: float, penalty: float | str) -> TailFit:
    """A firm's own gap drops that date from its own regressions; to others it is a zero return.

    `penalty` is λ, or the rule that chooses one for each firm.
    """
    count = returns.shape[1]

    def fit(x: Floats, targets: Floats, firms: Integers, centred: bool) -> TailFit:
        if isinstance(penalty, str):
            penalties, fallbacks = _chosen_penalties(x, targets, quantile, penalty, firms)
        else:
            penalties, fallbacks = np.full(len(firms), penalty), 0
        states = plain(x[:, count:])
        tail, median = fit_value_at_risk(targets, states, quantile)
        links = fit_quantile(x, targets, quantile, penalties, barred=firms)
        means = [
            -(own.intercepts if centred else own.predict(states.mean(axis=0)))
            for own in (tail, median)
        ]
        fallbacks += tail.fallbacks + median.fallbacks + links.fallbacks
        own = tail.coefficients, median.coefficients
        return TailFit(links.coefficients, penalties, *own, means[0], means[1], fallbacks)

    if not np.isnan(returns.sum()):
        return fit(design, returns, np.arange(count), centred=True)
    groups = list(alike(returns))
    fits = [fit(design[rows], returns[rows][:, firms], firms, False) for rows, firms in groups]
    order = np.concatenate([firms for _, firms in groups]).argsort()
    by_firm = {
        name: np.concatenate([getattr(each, name) for each in fits])[order]
        for name in ("links", "penalties", "tail", "median", "var", "median_var")
    }
    return TailFit(**by_firm, fallbacks=sum(each.fallbacks for each in fits))


def _chosen_penalties(
    x: Floats, targets: Floats, quantile: float, rule: str, firms: Integers
) -> tuple[Floats, int]:
    """A few firms at a time, which bounds the paths' memory and lets the work be stopped."""
    found = work.each(
        "Choosing penalties",
        lambda some: choose_penalties(x, targets[:, some], quantile, rule, firms[some]),
        [slice(start, start + FIRMS_AT_ONCE) for start in range(0, len(firms), FIRMS_AT_ONCE)],
    )
    return np.concatenate([penalties for penalties, _ in found]), sum(count for _, count in found)


def selected(returns: Floats, design: Floats, quantile: float, penalties: Floats) -> Booleans:
    """Whether source i is in target j's regression."""
    count = returns.shape[1]
    linked = np.zeros((count, count), dtype=bool)
    for rows, firms in alike(returns):
        if rows.any():
            targets = returns[rows][:, firms]
            fit = fit_quantile(design[rows], targets, quantile, penalties[firms], barred=firms)
            linked[:, firms] = fit.slopes[:, :count].T != 0
    return linked
