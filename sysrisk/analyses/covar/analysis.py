"""ΔCoVaR for every selected firm."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sysrisk.analyses.covar import bands as bootstrap
from sysrisk.analyses.covar.cautions import cautions
from sysrisk.analyses.covar.coefficients import coefficients, formulas
from sysrisk.analyses.covar.estimate import (
    Case,
    Estimate,
    Parameters,
    Split,
    fit_parameters,
    in_sample,
    mean_of_known,
    point_in_time,
    predict,
)
from sysrisk.analyses.covar.memory import require_memory
from sysrisk.analyses.covar.sample import Sample, sample_of
from sysrisk.analyses.covar.settings import LEAST_OBSERVATIONS, PREFIXES, CovarSettings
from sysrisk.core import work
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.result import Result
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import provenance
from sysrisk.dataset.windows import COVERAGE, Windows

FEW_DRAWS = 100
MEANS = ["beta", "var", "delta_covar", "covar", "money_delta_covar"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CovarResult(Result[CovarSettings]):
    """`summary` holds means over the range; `series` one row per date and firm.

    `var` is that of whoever is in distress: the system for an exposure, and otherwise the firm.
    `money_delta_covar` is ΔCoVaR times the firm's market cap. `lower`, `upper`, `best_rank` and
    `worst_rank` bound 90% intervals, and need `draws`. Pairwise, a firm's figures are means over
    the other firms, and `pairs` has each. By segment, `firm` holds the segment's name.
    """

    summary: pd.DataFrame
    series: pd.DataFrame
    coefficients: pd.DataFrame
    pairs: pd.DataFrame
    formulas: pd.DataFrame


def delta_covar(
    data: Dataset, settings: CovarSettings, *, workers: int | None = None
) -> CovarResult:
    """ΔCoVaR per firm over the selected range, as a positive loss.

    >>> result = sysrisk.delta_covar(data, frequency="daily", quantile=0.01)
    >>> result.summary.nlargest(3, "delta_covar")[["var", "delta_covar"]].round(3)
            var  delta_covar
    firm
    MERI  0.050        0.038
    KEST  0.045        0.033
    NORT  0.041        0.029
    """
    fitted = settings.fit == "fitted"
    # A point-in-time fit also uses dates before the range, as a rolling window does.
    sample = sample_of(data if fitted else replace(data, start=None), settings, settings.by)
    firms = list(sample.returns.columns)
    if settings.direction == "pairwise" and len(firms) < 2:
        raise InputError(f"Pairwise ΔCoVaR needs two {settings.by}s, and has only {firms[0]}.")
    splits, least = in_sample(sample), LEAST_OBSERVATIONS
    if not fitted:
        splits, least = _point_in_time_splits(sample, settings, data.start)
    require_memory(sample, settings, len(splits), workers)
    found = _estimates(sample, settings, splits, least, workers)
    estimates = [each for each in found if each is not None]
    lack = (
        f"it shares fewer than {least} returns with each of the others"
        if fitted
        else f"it has no return in the range with {least} earlier ones to fit on"
    )
    if not estimates:
        raise InputError(f"The range is too short for every firm: {lack}.")
    left_out = sample.left_out | {f: lack for f, e in zip(firms, found, strict=True) if e is None}

    bands = _bands(estimates, sample, settings, workers)
    series = pd.concat(
        [_series(each, sample, bands.get(each.case.firm)) for each in estimates], ignore_index=True
    )
    errors = {firm: band.errors for firm, band in bands.items()}
    written = [coefficients(e, errors.get(e.case.firm), sample.dates) for e in estimates]
    fallbacks = sum(band.fallbacks for band in bands.values())
    warnings = [*cautions(estimates, fallbacks), *sample.warnings, *_remarks(settings)]
    used = replace(
        settings, frequency=sample.panel.frequency.name, states=tuple(sample.states.columns)
    )
    return CovarResult(
        summary=_summary(series, list(bands.values())),
        series=series,
        coefficients=pd.concat(written, ignore_index=True),
        pairs=_pairs(estimates, sample),
        formulas=formulas(used),
        settings=used,
        **provenance(data, sample.panel.dates[-1], left_out, warnings),
    )


def _estimates(
    sample: Sample, settings: CovarSettings, splits: list[Split], least: int, workers: int | None
) -> list[Estimate | None]:
    cases = [Case.of(sample, firm, settings) for firm in sample.returns.columns]
    if len(splits) == 1:
        by_firm = work.spread(
            "Fitting firms", lambda c: fit_parameters(c, splits[0], least), cases, workers
        )
        return [predict(c, splits, [own]) for c, own in zip(cases, by_firm, strict=True)]

    tables = sample.returns.to_numpy(), sample.system.to_numpy(), sample.state_values
    names = list(sample.returns.columns), list(sample.states.columns)
    reuse = work.Reuse[Split](
        [replace(settings, draws=0, seed=0, step=None), least, names],
        lambda split: [table[split.train] for table in tables],
    )

    def fit_all(split: Split) -> list[Parameters | None]:
        return [fit_parameters(case, split, least) for case in cases]

    by_split = work.spread("Fitting windows", fit_all, splits, workers, reuse)
    return [predict(c, splits, (row[at] for row in by_split)) for at, c in enumerate(cases)]


def _point_in_time_splits(
    sample: Sample, settings: CovarSettings, start: pd.Timestamp | None
) -> tuple[list[Split], int]:
    """The splits of a point-in-time history, and the returns that a fit needs."""
    window = settings.window if isinstance(settings.window, int) else None
    size = window or sample.panel.frequency.window
    if size < LEAST_OBSERVATIONS:
        raise InputError(f"window: ΔCoVaR needs at least {LEAST_OBSERVATIONS} returns, not {size}.")
    first = 0 if start is None else int(sample.dates.searchsorted(start))
    ends = Windows(sample.panel, size).ends(settings.step)
    least = max(LEAST_OBSERVATIONS, math.ceil(COVERAGE * size))
    return point_in_time(sample.dates, ends, window, first), least


def _bands(
    estimates: list[Estimate], sample: Sample, settings: CovarSettings, workers: int | None
) -> dict[str, bootstrap.Bands]:
    if not settings.draws:
        return {}
    counts = bootstrap.date_counts(len(sample.dates), settings.draws, settings.seed)
    caps = {firm: column.to_numpy() for firm, column in sample.caps.items()}

    def resample(each: Estimate) -> tuple[str, bootstrap.Bands]:
        return each.case.firm, bootstrap.bands(each, counts, sample.dates, caps[each.case.firm])

    return dict(work.spread("Bootstrapping firms", resample, estimates, workers))


def _remarks(settings: CovarSettings) -> list[Note]:
    remarks, idle = Notes(), "has no effect on a fitted history, only on one point in time."
    for name in ("window", "step"):
        if settings.fit == "fitted" and getattr(settings, name) is not None:
            remarks.add(Kind.NO_EFFECT, f"{name} {idle}")
    if 0 < settings.draws < FEW_DRAWS:
        remarks.add(
            Kind.ROUGH, f"With fewer than {FEW_DRAWS} bootstrap samples, the intervals are rough."
        )
    return remarks


def _series(each: Estimate, sample: Sample, band: bootstrap.Bands | None) -> pd.DataFrame:
    risk, rows = each.risk, each.rows
    caps = sample.caps[each.case.firm].to_numpy()[rows]
    delta = mean_of_known(risk.delta_covar, axis=1)
    lower, upper = (delta * np.nan,) * 2 if band is None else (band.lower, band.upper)
    return pd.DataFrame(
        {
            "date": sample.dates[rows],
            "firm": each.case.firm,
            "var": risk.var,
            "covar": mean_of_known(risk.covar, axis=1),
            "delta_covar": delta,
            "money_delta_covar": delta * caps,
            "lower": lower,
            "upper": upper,
            "money_lower": lower * caps,
            "money_upper": upper * caps,
            "median_var": risk.median_var,
            "beta": mean_of_known(risk.beta, axis=1),
            "return": each.case.returns[rows],
            "system_return": sample.system.to_numpy()[rows],
        }
    )


def _summary(series: pd.DataFrame, bands: list[bootstrap.Bands]) -> pd.DataFrame:
    by_firm = series.groupby("firm", sort=False)
    summary = by_firm[MEANS].mean()
    summary.insert(0, "observations", by_firm.size())
    summary["first"], summary["last"] = by_firm["date"].min(), by_firm["date"].max()
    for unit in PREFIXES.values():
        draws = np.transpose([getattr(band, f"{unit}means") for band in bands]) if bands else None
        found = bootstrap.intervals(summary[f"{unit}delta_covar"].to_numpy(), draws)
        summary = summary.assign(**{unit + name: values for name, values in found.items()})
    return summary


def _pairs(estimates: list[Estimate], sample: Sample) -> pd.DataFrame:
    """Means by who is in distress and who is affected."""
    tables = []
    for each in estimates:
        case, delta = each.case, each.risk.delta_covar
        caps = sample.caps[[case.firm]].to_numpy()
        pairs = {
            "source": "System" if case.settings.direction == "exposure" else case.firm,
            "target": case.targets,
            "observations": (~np.isnan(delta)).sum(axis=0),
            "beta": mean_of_known(each.risk.beta, axis=0),
            "covar": mean_of_known(each.risk.covar, axis=0),
            "delta_covar": mean_of_known(delta, axis=0),
            "money_delta_covar": mean_of_known(delta * caps[each.rows], axis=0),
        }
        tables.append(pd.DataFrame(pairs).query("observations > 0"))
    return pd.concat(tables, ignore_index=True)
