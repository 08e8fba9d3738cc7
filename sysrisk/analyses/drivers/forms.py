"""The terms of each form of the regression, as in the paper's Tables 3 to 6 and Figure 6."""

import pandas as pd

from sysrisk.analyses.drivers.regression import Term

CENTRALITY, CRISIS, NORMAL = "centrality", "crisis", "normal"


def periods_of(rows: pd.DataFrame, crises: pd.DataFrame | None) -> pd.DataFrame:
    """A 0/1 column for crises, normal times and each year. A quarter's middle decides."""
    quarters = pd.PeriodIndex(rows.index.get_level_values("quarter"))
    middles = quarters.start_time + pd.Timedelta(days=45)
    periods = pd.get_dummies(quarters.year.astype(str)).set_axis(rows.index).assign(crisis=False)
    for start, end in [] if crises is None else crises[["start", "end"]].to_numpy():
        periods[CRISIS] |= (middles >= start) & (middles <= end)
    return periods.assign(normal=~periods[CRISIS]).astype(float)


def moderated(factors: list[str], moderator: str = CENTRALITY) -> list[Term]:
    products: list[Term] = [(name, moderator) for name in factors if name != moderator]
    return [(CENTRALITY,), *((name,) for name in factors), *products]


def terms_by_form(factors: list[str], periods: pd.DataFrame) -> dict[str, list[Term] | str]:
    """Each form's terms, or why it has none. `periods` is for the rows with every factor."""
    main = moderated(factors)
    years = [y for y in periods if str(y).isdecimal() and periods[y].any()]
    forms: dict[str, list[Term] | str] = {"all": main}
    forms |= {name.replace("_", "-"): moderated([name]) for name in factors}
    forms["crisis"] = "it needs quarters both inside and outside the crises of crises.csv"
    if periods[CRISIS].any() and periods[NORMAL].any():
        forms["crisis"] = [
            *((when, *term) for when in (CRISIS, NORMAL) for term in main),
            (CRISIS,),
        ]
    yearly = moderated(["var"])
    forms["years"] = [
        *((str(year), *term) for year in years for term in yearly),
        *(term for term in main if term not in yearly),
    ]
    if "size" not in factors:
        return forms | dict.fromkeys(("by-size", "both", "three-way"), "it needs size as a factor")
    by_size = moderated(factors, "size")
    both = list(dict.fromkeys([*main, *by_size]))
    triples: list[Term] = [(name, "size", CENTRALITY) for name in factors if name != "size"]
    return forms | {"by-size": by_size, "both": both, "three-way": [*both, *triples]}
