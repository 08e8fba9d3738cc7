"""The Drivers regressions laid out as in a journal, for the page, a workbook or LaTeX."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from sysrisk.analyses.drivers.analysis import WITHOUT_EXTREMES, DriversResult
from sysrisk.analyses.drivers.forms import CENTRALITY, CRISIS, NORMAL
from sysrisk.analyses.drivers.regression import TIMES
from sysrisk.analyses.drivers.settings import FACTORS
from sysrisk.analyses.loans.settings import CENTRALITIES
from sysrisk.present import formats

TITLES = {
    "together": "All factors together",
    "one-factor": "One factor at a time",
    "crisis": "Crises and normal times",
    "years": "By year",
    "size": "Size and centrality as moderators",
}
NAMES = {
    "delta_covar": "ΔCoVaR",
    CENTRALITY: "Centrality",
    CRISIS: "Crisis",
    "factor": "Factor",
    **FACTORS,
}
SIZE_FORMS = {"all": "Centrality", "by-size": "Size", "both": "Both", "three-way": "Three-way"}
STARS = ((0.01, "***"), (0.05, "**"), (0.1, "*"))
NOTE = (
    "The dependent variable is quarterly ΔCoVaR, and the others are the previous quarter's. All "
    "are standardised. Standard errors, in brackets, are clustered by firm. * p < 0.10, "
    "** p < 0.05, *** p < 0.01. These are associations, not causes."
)
_LATEX = {
    "Δ": r"$\Delta$",
    "\u00d7": r"$\times$",
    "\u2212": "$-$",
    "²": "$^2$",
    "<": "$<$",
    **{mark: f"\\{mark}" for mark in "&%_#"},
}


@dataclass(frozen=True)
class Table:
    """`body` has two rows of text for each term, and `foot` the figures of each fit."""

    title: str
    body: pd.DataFrame
    foot: pd.DataFrame

    @property
    def whole(self) -> pd.DataFrame:
        return pd.concat([self.body, self.foot], ignore_index=True)


def label(term: str) -> str:
    def name(part: str) -> str:
        return (
            part.upper()
            if part in CENTRALITIES
            else NAMES.get(part, f"{part.capitalize()} centrality")
        )

    return " \u00d7 ".join(map(name, term.split(TIMES)))


def tables(result: DriversResult) -> dict[str, Table]:
    """Those that the data allow, by their key in `TITLES`."""
    models = {
        str(name): own.set_index("term") for name, own in result.models.groupby("model", sort=False)
    }

    def column(model: str, prefix: str = "") -> tuple[str, pd.DataFrame]:
        own = models[model]
        own = own[own.index.str.startswith(prefix)]
        return model, own.set_axis(own.index.str.removeprefix(prefix))

    def alone(name: str) -> tuple[str, pd.DataFrame]:
        model, own = column(name.replace("_", "-"))
        return model, own.set_axis(own.index.str.replace(name, "factor"))

    several = [name for name in CENTRALITIES if name in models]
    columns = {
        "together": {n.upper(): column(n) for n in several} or {"All firms": column("all")},
        "one-factor": {
            FACTORS[name]: alone(name)
            for name in result.settings.factors or ()
            if name.replace("_", "-") in models
        },
    }
    if WITHOUT_EXTREMES in models:
        columns["together"]["Without extreme firms"] = column(WITHOUT_EXTREMES)
    if CRISIS in models:
        columns["crisis"] = {
            "Crises": column(CRISIS, CRISIS + TIMES),
            "Normal times": column(CRISIS, NORMAL + TIMES),
        }
    if "by-size" in models:
        columns["size"] = {
            title: column(form) for form, title in SIZE_FORMS.items() if form in models
        }
    found = {key: _laid_out(TITLES[key], own, result.fits) for key, own in columns.items() if own}
    if "years" in models:
        found["years"] = _by_year(models["years"], result.fits)
    return {key: found[key] for key in TITLES if key in found}


def _cells(row: Mapping[str, float] | pd.Series | None) -> list[str]:
    if row is None:
        return ["", ""]
    stars = next((stars for level, stars in STARS if row["p_value"] < level), "")
    return [
        formats.thousandths(row["estimate"]) + stars,
        f"({formats.thousandths(row['std_error'])})",
    ]


def _body(labels: list[str], columns: Mapping[str, list[pd.Series | None]]) -> pd.DataFrame:
    cells = {
        title: [cell for row in rows for cell in _cells(row)] for title, rows in columns.items()
    }
    return pd.DataFrame({"": [text for name in labels for text in (name, "")], **cells})


def _foot(models: Mapping[str, str], fits: pd.DataFrame) -> pd.DataFrame:
    def figures(fit: pd.Series) -> list[str]:
        counts = map(formats.whole, fit[["observations", "clusters"]])
        return ["Yes", *counts, *map(formats.thousandths, fit[["r_squared", "adjusted_r_squared"]])]

    labels = ["Year effects", "Observations", "Clusters", "R²", "Adjusted R²"]
    return pd.DataFrame(
        {"": labels, **{title: figures(fits.loc[[m]].iloc[0]) for title, m in models.items()}}
    )


def _row(table: pd.DataFrame, term: str) -> pd.Series | None:
    return table.loc[[term]].iloc[0] if term in table.index else None


def _laid_out(
    title: str, columns: Mapping[str, tuple[str, pd.DataFrame]], fits: pd.DataFrame
) -> Table:
    terms = list(dict.fromkeys(term for _, own in columns.values() for term in own.index))
    rows = {name: [_row(own, term) for term in terms] for name, (_, own) in columns.items()}
    models = {name: model for name, (model, _) in columns.items()}
    return Table(title, _body([label(term) for term in terms], rows), _foot(models, fits))


def _by_year(own: pd.DataFrame, fits: pd.DataFrame) -> Table:
    """A row for each year. The other factors are in the regression, and in `models`."""
    years = list(dict.fromkeys(re.findall(r"^\d+", "\n".join(own.index), re.MULTILINE)))
    terms = (CENTRALITY, "var", "var" + TIMES + CENTRALITY)
    rows = {label(term): [_row(own, year + TIMES + term) for year in years] for term in terms}
    foot = _foot({label(terms[-1]): "years"}, fits).reindex(columns=["", *rows], fill_value="")
    return Table(
        f"{TITLES['years']}, in one regression with the other factors", _body(years, rows), foot
    )


def note(result: DriversResult) -> str:
    simulated = " Simulated data." * result.simulated
    return f"{NOTE} Unless a column says otherwise, centrality is {_kind(result)}.{simulated}"


def _kind(result: DriversResult) -> str:
    name = str(result.settings.centrality)
    return name.upper() if name in CENTRALITIES else f"that of the {name} network"


def descriptions(result: DriversResult) -> dict[str, Table]:
    """The descriptive and correlation tables."""
    statistics = result.statistics.map(formats.own_figures)
    statistics["observations"] = result.statistics["observations"].map(formats.whole)
    statistics.columns = pd.Index(
        ["Observations", "Mean", "Std. dev.", "Skewness", "Excess kurtosis", "Least", "Most"]
    )
    # Numbered, since a row of their names is wider than a page.
    numbers = {name: f"({at})" for at, name in enumerate(result.correlations.columns, 1)}
    correlations = result.correlations.map(formats.number).rename(
        columns=numbers, index=lambda name: f"{numbers[name]} {label(name)}"
    )
    found = {
        "statistics": (
            "The variables, before they are standardised",
            statistics.rename(index=label),
        ),
        "correlations": ("Correlations of the firms' means", correlations),
    }
    bodies = {key: (title, table.reset_index(names="")) for key, (title, table) in found.items()}
    return {key: Table(title, body, body[:0]) for key, (title, body) in bodies.items()}


def sheets(result: DriversResult) -> dict[str, pd.DataFrame]:
    """For a workbook, each with the note in its last row."""
    last = pd.DataFrame({"": [note(result)]})
    return {
        f"table_{key}": pd.concat([table.whole, last], ignore_index=True)
        for key, table in tables(result).items()
    }


def latex(result: DriversResult) -> str:
    """Every table, for a document that loads the booktabs package."""

    def escaped(text: str) -> str:
        return re.sub(r"\*+$", r"$^{\g<0>}$", "".join(_LATEX.get(mark, mark) for mark in text))

    def rows(cells: list[list[str]]) -> list[str]:
        return [" & ".join(map(escaped, row)) + r" \\" for row in cells]

    lines = [r"% Needs \usepackage{booktabs}"]
    for table in (tables(result) | descriptions(result)).values():
        foot = [r"\midrule", *rows(table.foot.to_numpy().tolist())] * bool(len(table.foot))
        remark = note(result) if foot else "Simulated data." * result.simulated
        lines += [
            r"\begin{table}[p]\centering\scriptsize\setlength{\tabcolsep}{1.5pt}",
            rf"\caption{{{escaped(table.title)}}}",
            # The columns spread to the width of the text, so their gaps shrink where they are many.
            r"\begin{tabular*}{\linewidth}{@{\extracolsep{\fill}}l"
            + "c" * (table.body.shape[1] - 1)
            + r"@{}}\toprule",
            *rows([list(table.body.columns)]),
            r"\midrule",
            *rows(table.body.to_numpy().tolist()),
            *foot,
            r"\bottomrule\end{tabular*}",
            rf"\par\smallskip\parbox{{\linewidth}}{{{escaped(remark)}}}",
            r"\end{table}",
            "",
        ]
    return "\n".join(lines)
