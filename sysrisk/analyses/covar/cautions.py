"""What a reader of ΔCoVaR estimates should be warned of."""

from collections import defaultdict

from sysrisk.analyses.covar.estimate import Estimate
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import listing
from sysrisk.quantile.regression import fallback_warnings

# With fewer tail observations than this for each coefficient, the fit follows single dates.
TAIL_OBSERVATIONS_PER_COEFFICIENT = 2
# A firm with less than this share of the range has a mean that is not comparable with others'.
PARTIAL = 0.75


def is_thin(dates: int, states: int, quantile: float) -> bool:
    return dates * quantile < TAIL_OBSERVATIONS_PER_COEFFICIENT * (states + 2)


def firms_in_words(firms: list[str], among: int, most: int = 8) -> str:
    return "every firm" if len(firms) == among > 1 else listing(firms, most)


def dropped_states(estimates: list[Estimate]) -> list[Note]:
    dropped: dict[tuple[str, str, bool], list[str]] = defaultdict(list)
    for estimate in estimates:
        for name, reason in {k: v for fit in estimate.fits for k, v in fit.dropped.items()}.items():
            always = all(name in fit.dropped for fit in estimate.fits)
            dropped[name, reason, always].append(estimate.case.firm)
    return [
        Note(
            Kind.DROPPED,
            f"State variable {name} is dropped {'' if always else 'from some fits '}for "
            f"{firms_in_words(firms, len(estimates))}: it {reason}.",
            firms,
        )
        for (name, reason, always), firms in dropped.items()
    ]


def partial_ranges(estimates: list[Estimate]) -> list[Note]:
    longest = max(len(estimate.rows) for estimate in estimates)
    short = [e.case.firm for e in estimates if len(e.rows) < PARTIAL * longest]
    doubt = "cover only part of the range, so their ranks compare different times."
    return [Note(Kind.CAVEAT, f"The means of {listing(short)} {doubt}", short)] if short else []


def cautions(estimates: list[Estimate], more_fallbacks: int) -> list[Note]:
    warnings, quantile = Notes(dropped_states(estimates)), estimates[0].case.settings.quantile
    thin = {
        e.case.firm: [is_thin(len(fit.train_rows), len(fit.kept), quantile) for fit in e.fits]
        for e in estimates
    }
    for which, firms in (
        ("Estimates", [firm for firm, fits in thin.items() if fits[-1]]),
        ("Early estimates", [firm for firm, fits in thin.items() if fits[0] and not fits[-1]]),
    ):
        if firms:
            warnings.add(
                Kind.ROUGH,
                f"{which} for {firms_in_words(firms, len(estimates), 4)} are rough: there are "
                f"fewer than {TAIL_OBSERVATIONS_PER_COEFFICIENT} tail observations for each "
                "coefficient. Use a longer range, a finer frequency or fewer state variables.",
                firms,
            )
    warnings += partial_ranges(estimates)
    crossings = {
        e.case.firm: int((e.risk.var < e.risk.median_var - 1e-12).sum()) for e in estimates
    }
    if crossed := [f"{firm} ({count})" for firm, count in crossings.items() if count]:
        warnings.add(
            Kind.CAVEAT,
            "The tail and median fits cross on some dates, where ΔCoVaR takes the wrong sign: "
            f"{listing(crossed)}.",
            [firm for firm in crossings if crossings[firm]],
        )
    fallbacks = sum(fit.equations.fallbacks for e in estimates for fit in e.fits)
    return warnings + fallback_warnings(fallbacks + more_fallbacks)
