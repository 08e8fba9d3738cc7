"""The regressions of ΔCoVaR on a firm's own risk, its centrality, and their product."""

from dataclasses import dataclass, replace

import pandas as pd

from sysrisk.analyses.covar.analysis import delta_covar
from sysrisk.analyses.covar.settings import CovarSettings
from sysrisk.analyses.drivers import description, forms, panel
from sysrisk.analyses.drivers.centrality import centralities
from sysrisk.analyses.drivers.forms import CENTRALITY
from sysrisk.analyses.drivers.regression import Regression, Term, regress
from sysrisk.analyses.drivers.settings import FORMS, DriverSettings
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.result import Result
from sysrisk.core.words import listing
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.panel import require_firms
from sysrisk.dataset.provenance import absences_of, own_warnings, provenance

FEW_CLUSTERS = 50
EXTREME = 4
WITHOUT_EXTREMES = "without-extremes"
MAIN_TERM = "var:centrality"
NOT_CAUSES = Note(
    Kind.CAVEAT,
    "These are associations, not causes. ΔCoVaR is β times a difference of VaRs, so some relation "
    "with VaR is built in.",
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DriversResult(Result[DriverSettings]):
    """`coefficients` and `panel` are those of the chosen form. `models` and `fits` have every form,
    and the main one again under each loan centrality, and without any firms of extreme VaR.

    Variables are standardised on each regression's own rows, before products are taken; the `raw_`
    columns of `panel` are not. All but ΔCoVaR are the previous quarter's. `firms` has raw means.
    """

    coefficients: pd.DataFrame
    panel: pd.DataFrame
    models: pd.DataFrame
    fits: pd.DataFrame
    effects: pd.DataFrame
    firms: pd.DataFrame
    centrality: pd.DataFrame
    persistence: pd.DataFrame
    statistics: pd.DataFrame
    correlations: pd.DataFrame


def risk_drivers(data: Dataset, settings: DriverSettings) -> DriversResult:
    """Does a firm's own risk add more to the system's when the firm is central?

    >>> sysrisk.risk_drivers(data, form="var").coefficients.index.tolist()
    ['centrality', 'var', 'var:centrality']
    """
    require_firms(data, panel.LEAST_FIRMS, "A regression clustered by firm")
    covar = delta_covar(data, CovarSettings.taken_from(settings))
    central = centralities(data, settings)
    everything = panel.quarterly_rows(data, covar, central.tables, settings)
    rows = everything.assign(centrality=everything[central.chosen]).dropna(
        subset=["var", CENTRALITY]
    )
    warnings = Notes([NOT_CAUSES, *central.warnings])
    factors = panel.usable_factors(rows, settings.factors, warnings)
    periods = forms.periods_of(rows, data.table("crises"))
    terms = forms.terms_by_form(factors, periods.loc[rows.dropna(subset=factors).index])
    found = _every_form(rows, terms, periods, settings.form, warnings)
    for name in central.tables if len(central.tables) > 1 else ():
        others = everything.assign(centrality=everything[name])
        found |= _every_form(others, {name: terms["all"]}, periods, "", warnings)

    main = found["all"]
    if main.fit["clusters"] < FEW_CLUSTERS:
        rough = (
            f"With only {main.fit['clusters']} firms as clusters, the standard errors and bands "
            "are too narrow. The jackknife's p-values are safer."
        )
        warnings.insert(0, Note(Kind.ROUGH, rough))
    described = rows[["delta_covar", *factors, *central.tables]]
    means = described.groupby("firm").mean()
    if len(extreme := means.index[means["var"] > EXTREME * means["var"].median()]):
        usual = rows[~rows.index.get_level_values("firm").isin(extreme)]
        found |= _every_form(usual, {WITHOUT_EXTREMES: terms["all"]}, periods, "", warnings)
        caveat = (
            f"The mean VaR of {listing(extreme)} is over {EXTREME} times the median firm's, often "
            "through one extreme return. The main regression is repeated without such firms."
        )
        warnings.insert(0, Note(Kind.CAVEAT, caveat, extreme))
    regressed = set(main.design.index.get_level_values("firm"))
    unused = [firm for firm in data.firms.index if firm not in regressed]
    left_out = dict.fromkeys(unused, "no quarter of it has every variable") | central.left_out
    by_quarter = central.tables[central.chosen]
    as_of, inside = covar.as_of or pd.Timestamp.max, description.top_tenth(by_quarter)
    return DriversResult(
        coefficients=found[settings.form].coefficients,
        panel=_panel(found[settings.form]),
        models=pd.concat(
            {n: r.coefficients for n, r in found.items()}, names=["model"]
        ).reset_index(),
        fits=pd.DataFrame([r.fit for r in found.values()], pd.Index(list(found), name="model")),
        effects=description.marginal_effects(found, factors),
        firms=means[["delta_covar", *factors]].assign(
            centrality=means[central.chosen], in_top_tenth=inside.mean()
        ),
        centrality=_dated(by_quarter, as_of)
        .melt(var_name="firm", value_name=CENTRALITY, ignore_index=False)
        .dropna()
        .reset_index(),
        persistence=_dated(description.persistence(inside), as_of),
        statistics=description.statistics(described),
        correlations=means.corr().rename_axis("variable"),
        settings=replace(
            settings,
            centrality=central.chosen,
            factors=tuple(factors),
            frequency=covar.settings.frequency,
            states=covar.settings.states,
        ),
        **provenance(
            data, covar.as_of, left_out | absences_of(covar), warnings + own_warnings(covar)
        ),
    )


def _every_form(
    rows: pd.DataFrame,
    terms: dict[str, list[Term] | str],
    periods: pd.DataFrame,
    chosen: str,
    warnings: Notes,
) -> dict[str, Regression]:
    """A form that cannot be fitted is named and skipped, unless it is the main or chosen one."""
    found = {}
    if chosen and chosen not in terms:
        raise InputError(f'The form "{chosen}" needs that factor, which is not in use.')
    for form, wanted in terms.items():
        title = FORMS.get(form, form.upper())
        try:
            if isinstance(wanted, str):
                raise InputError(f"There is no regression for “{title}”: {wanted}.")
            found[form] = regress(rows, wanted, periods)
        except InputError as error:
            if form in ("all", chosen):
                raise
            warnings.add(
                Kind.SKIPPED,
                str(error) if isinstance(wanted, str) else f"“{title}” is skipped. {error}",
                about=form,
            )
            continue
        if form == "all" and {CENTRALITY, "var", MAIN_TERM} & set(found[form].dropped):
            raise InputError(
                "VaR or centrality does not vary among these rows, so nothing can be told."
            )
        if dropped := listing(term for term in found[form].dropped if term != forms.CRISIS):
            warnings.add(
                Kind.DROPPED,
                f"“{title}” drops {dropped}, being constant or implied by other terms.",
            )
    return found


def _panel(regression: Regression) -> pd.DataFrame:
    table = regression.design.swaplevel().reset_index()
    table.insert(2, "year", table["quarter"].dt.year.astype(int))
    return table.astype({"quarter": str})


def _dated(table: pd.DataFrame, as_of: pd.Timestamp) -> pd.DataFrame:
    """By each quarter's last day, or the as-of date in a running one."""
    ends = pd.PeriodIndex(table.index).end_time.normalize().as_unit("ns")
    return table.set_axis(ends.where(ends <= as_of, as_of).rename("date"))
