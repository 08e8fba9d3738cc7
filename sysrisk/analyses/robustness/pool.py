"""Every state variable that a method may use, on the dates that all methods share."""

from dataclasses import dataclass

import pandas as pd

from sysrisk.analyses.covar.sample import Sample, sample_of
from sysrisk.analyses.covar.settings import LEAST_OBSERVATIONS
from sysrisk.analyses.robustness.settings import StatesSettings
from sysrisk.analyses.robustness.standard import LEAST, standard_states
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import counted, listing
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.states import available_states, independent, lagged_states
from sysrisk.dataset.windows import COVERAGE

IDENTICAL = 1 - 1e-12


@dataclass(frozen=True)
class Pool:
    """The sample's `states` are the user's list. `roles` say what each of `standard` stands for."""

    sample: Sample
    candidates: pd.DataFrame
    standard: pd.DataFrame
    roles: dict[str, str]
    warnings: list[Note]


def pool_of(data: Dataset, settings: StatesSettings) -> Pool:
    sample, warnings = sample_of(data, settings), Notes()
    macro, names = data.table("macro"), settings.candidates
    if names is None:
        names = (*available_states(data), *([] if macro is None else macro.columns))
    if macro is not None and len(macro.columns.intersection(list(names))):
        warnings.add(
            Kind.CAVEAT, "Macro figures are taken as they stand; later revisions are not modelled."
        )
    candidates = lagged_states(sample.panel, names, settings.system).loc[sample.dates]
    standard, roles = standard_states(sample, settings.system)

    known, sparse = pd.Series(True, sample.dates), []
    if len(roles) >= LEAST and (whole := standard.notna().all(axis=1)).mean() >= COVERAGE:
        known = whole if whole.sum() >= LEAST_OBSERVATIONS else known
    for name in candidates.count().sort_values(ascending=False, kind="stable").index:
        remaining = known & candidates[name].notna()
        if remaining.mean() >= COVERAGE and remaining.sum() >= LEAST_OBSERVATIONS:
            known = remaining
        else:
            sparse.append(name)
    if sparse:
        warnings.add(
            Kind.DROPPED, f"Not candidates, for lacking too many dates: {listing(sparse)}."
        )
    if (lost := int((~known).sum())) > 1:
        warnings.add(
            Kind.DROPPED,
            f"All methods leave out {counted(lost, 'date')} of {len(known):,} that some variable "
            "lacks, so figures differ a little from ΔCoVaR's own.",
        )
    candidates = _distinct(candidates[known].drop(columns=sparse), warnings)
    standard = standard[known].dropna(axis=1)
    roles = {name: roles[name] for name in standard.columns}
    return Pool(sample.on(known.index[known]), candidates, standard, roles, warnings)


def _distinct(candidates: pd.DataFrame, warnings: Notes) -> pd.DataFrame:
    for name in candidates.columns:
        if not independent(candidates[[name]].to_numpy(), [name])[0]:
            warnings.add(Kind.DROPPED, f"Candidate {name} is dropped: it is constant.")
            candidates = candidates.drop(columns=name)
    same = candidates.corr().abs() > IDENTICAL
    for name in same.columns:
        if (first := same[name].idxmax()) != name:
            warnings.add(Kind.DROPPED, f"Candidate {name} is dropped: it repeats {first}.")
            candidates = candidates.drop(columns=name)
    return candidates
