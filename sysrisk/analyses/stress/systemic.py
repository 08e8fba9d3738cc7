"""The risk score and SRISK, recomputed from the firms' stressed figures."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.analyses.measures import formulas
from sysrisk.analyses.measures.rolling import RollingMeasures
from sysrisk.analyses.measures.settings import MeasureSettings
from sysrisk.analyses.score import das
from sysrisk.analyses.score.scorer import Scorer
from sysrisk.analyses.score.settings import SystemSettings
from sysrisk.analyses.stress.settings import ModelSettings
from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import listing
from sysrisk.dataset.dataset import Dataset


@dataclass(frozen=True)
class SystemicInputs:
    """What a scenario leaves as it is, in the order of the stressed firms: the network E, with
    zeros for a firm outside it, and each firm's beta and liabilities. NaN where there is none."""

    kind: str
    links: Floats
    betas: Floats
    liabilities: Floats
    warnings: list[Note]

    def contributions(self, probability: Floats) -> Floats:
        """Firms by months, with C the default probability in percent. They sum to the score."""
        inside = np.diag(self.links) > 0
        parts = np.full_like(probability, np.nan)
        for month, column in enumerate(probability.T if inside.any() else ()):
            score = das.das_score(self.links[np.ix_(inside, inside)], 100 * column[inside], 0.0)
            parts[inside, month] = score.contributions
        return parts

    def srisk(self, equity: Floats, crisis_size: float, capital_ratio: float) -> Floats:
        """Firms by months: what each would lack if the crisis came on top of the scenario."""
        lrmes = formulas.long_run_shortfall(self.betas, crisis_size)
        return formulas.srisk(self.liabilities[:, None], equity, lrmes[:, None], capital_ratio)


def systemic_inputs(
    data: Dataset, baseline: pd.DataFrame, settings: ModelSettings
) -> SystemicInputs:
    firms, warnings = baseline.index, Notes()
    kind, links = "", np.zeros((len(firms), len(firms)))
    held = pd.DataFrame(np.nan, firms, ["beta", "liabilities"])
    try:
        chosen = SystemSettings(compromise="default-probability", returns=settings.returns)
        scorer = Scorer(data, chosen, lambda _: (100 * baseline["default_probability"], []))
        inside = firms.get_indexer(pd.Index(scorer.system.firms))
        kind, links[np.ix_(inside, inside)] = str(scorer.settings.kind), scorer.system.links
        if outside := list(firms[np.diag(links) == 0]):
            warnings.add(
                Kind.DROPPED,
                f"The risk score leaves out {listing(outside)}, being outside the network.",
                outside,
            )
    except InputError as error:
        warnings.add(Kind.SKIPPED, f"The risk score cannot be stressed. {error}")
    try:
        snapshot = RollingMeasures(data, MeasureSettings.taken_from(settings)).at()
        held = snapshot.firms[held.columns].reindex(firms)
        if outside := list(firms[held.isna().any(axis=1)]):
            warnings.add(
                Kind.DROPPED,
                f"SRISK leaves out {listing(outside)}, with no beta or no total liabilities.",
                outside,
            )
    except InputError as error:
        warnings.add(Kind.SKIPPED, f"SRISK cannot be stressed. {error}")
    return SystemicInputs(
        kind, links, held["beta"].to_numpy(), held["liabilities"].to_numpy(), warnings
    )
