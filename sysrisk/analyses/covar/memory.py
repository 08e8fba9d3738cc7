"""The memory that ΔCoVaR needs. The sizes are in bytes, and benchmarks/memory.py checks them."""

from sysrisk.analyses.covar.sample import Sample
from sysrisk.analyses.covar.settings import CovarSettings
from sysrisk.core import limits, work
from sysrisk.core.resampling import SAMPLED_ROW_BYTES
from sysrisk.core.words import counted

RETURN, PAIR_AND_DATE, REPORTED_COEFFICIENT = 200, 32, 150
FIT, COEFFICIENT, DRAW_AND_DATE = 1500, 8, 40


def require_memory(
    sample: Sample, settings: CovarSettings, splits: int, workers: int | None
) -> None:
    dates, firms = sample.returns.shape
    pairwise = settings.direction == "pairwise"
    targets = firms - 1 if pairwise else 1
    coefficients = targets * (sample.states.shape[1] + 2) * (1 + (settings.baseline == "var"))
    fit = FIT + COEFFICIENT * coefficients
    by_firm = dates * (RETURN + PAIR_AND_DATE * targets) + REPORTED_COEFFICIENT * coefficients
    by_draw = work.threads(workers, firms) * (DRAW_AND_DATE * dates + 3 * fit)
    fewer = ["fewer firms", "a shorter range"]
    fewer += ["a lower frequency"] * (sample.panel.frequency.name != "monthly")
    limits.require_memory(
        f"{'Pairwise ' * pairwise}ΔCoVaR of {counted(firms, settings.by)} on "
        f"{counted(dates, 'date')}",
        (firms * by_firm, [*["pairs of segments"] * (pairwise and settings.by == "firm"), *fewer]),
        (firms * splits * fit, ["a larger step", *fewer]),
        (settings.draws * max(SAMPLED_ROW_BYTES * dates, by_draw), ["fewer bootstrap samples"]),
    )
