"""Several scenarios side by side."""

import json
from functools import partial
from itertools import starmap

import pandas as pd
from dash import html

from sysrisk.analyses.stress import charts, sentences
from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.analyses.stress.figures import FIGURES
from sysrisk.analyses.stress.model import StressModel
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note
from sysrisk.present import formats
from sysrisk.web import cards, controls, parts
from sysrisk.web.cards import Keyed, Screen
from sysrisk.web.grids import Column, Listing
from sysrisk.web.page import Tab
from sysrisk.web.view import View

from . import shared

MOST = 6
CURRENT = "On the sliders"


def results(view: View, model: StressModel) -> tuple[dict[str, StressResult], list[str]]:
    """By title, and why any that was asked for is missing."""
    titles, found, problems = shared.scenarios(view, model), {}, []
    replay = next(name for name in titles if name[0].isdigit())
    usual = ["adverse", "severe", replay, *shared.saved_names(view)]
    is_own = any(map(view.get, ("shocks", "reverse")))
    names = view.names("scenarios") or [*[shared.OWN] * is_own, *usual][:MOST]
    for name in names:
        title = CURRENT if name == shared.OWN else titles.get(name, name)
        try:
            own = name == shared.OWN
            found[title] = shared.outcome(view, model) if own else shared.named(view, model, name)
        except InputError as error:
            problems.append(f"“{title}” is left out. {error}")
    if not found:
        raise InputError(" ".join(problems))
    return found, problems


def distances(found: dict[str, StressResult]) -> pd.DataFrame:
    table = pd.DataFrame({title: r.summary["worst_distance"] for title, r in found.items()})
    before = next(iter(found.values())).summary["baseline_distance"]
    return pd.concat([before, table], axis=1).loc[table.min(axis=1).sort_values().index]


def _figures(found: dict[str, StressResult], names: pd.Series) -> html.Table:
    def column(result: StressResult, system: pd.DataFrame, firms: pd.Series) -> list[str]:
        shocked = result.scenario[result.scenario["shocked"]]
        return [
            sentences.moves(shocked, 2),
            formats.tenths(result.likelihood["mahalanobis_distance"][0]),
            formats.number(system["distance_to_default"].min()),
            *(FIGURES[n].write(system[n].max()) for n in ("expected_loss", "srisk", "score")),
            f"{names[str(firms.idxmin())]}, {formats.number(firms.min())}",
        ]

    first = next(iter(found.values()))
    before = ["", "", *column(first, first.system[:1], first.summary["baseline_distance"])[2:]]
    after = (column(r, r.system[1:], r.summary["worst_distance"]) for r in found.values())
    labels = ["Shocks", "Size, in standard deviations", "The system's distance", "Expected loss"]
    labels += ["Total SRISK", "Risk score", "Nearest default"]
    rows = zip(labels, before, *after, strict=True)
    return parts.plain_table(["At its worst", "Before", *found], rows)


def _saved(view: View) -> html.Div | None:
    rows = [
        html.Li(
            [name, html.Button("Delete", className="link", **controls.data_attributes(forget=name))]
        )
        for name in shared.saved_names(view)
    ]
    return parts.card(html.H2("Saved scenarios"), html.Ul(rows), kind="saved") if rows else None


class Compared(Screen[StressModel]):
    def __init__(self, view: View, model: StressModel) -> None:
        super().__init__(view, model)
        self.found, self.problems = results(view, model)

    def notes(self) -> list[Note]:
        left_out = (Note(Kind.SKIPPED, problem) for problem in self.problems)
        return [*left_out, *(note for each in self.found.values() for note in each.warnings)]

    def menu(self) -> Keyed:
        options = {shared.OWN: CURRENT, **shared.scenarios(self.view, self.result)}
        usual = "The presets, the worst month and your own"
        menu = partial(controls.choose_many, self.view, "scenarios", "Scenarios", options)
        return Keyed(json.dumps(options), lambda: menu(placeholder=usual, maxValues=MOST))

    def table(self) -> Listing:
        fields = {f"scenario_{number}": title for number, title in enumerate(self.found)}
        table = distances(self.found).set_axis(["baseline_distance", *fields], axis=1)
        figures = FIGURES | dict.fromkeys(fields, FIGURES["worst_distance"])
        return self.by_firm(table, figures, "baseline_distance", *starmap(Column, fields.items()))


tab = Tab(
    cards.section(
        "beside",
        shared.task,
        Compared,
        cards.card(
            cards.box("beside-figures", lambda s: _figures(s.found, s.names), "scrolls"),
            kind="side-by-side",
        ),
        cards.row(
            "halves",
            cards.chart(
                "beside-distance", lambda s: charts.compared(s.found, "distance_to_default")
            ),
            cards.chart("beside-loss", lambda s: charts.compared(s.found, "expected_loss")),
        ),
        cards.notes("beside", Compared.notes),
        cards.grid("beside-table", "Each firm's distance to default at its worst", Compared.table),
        cards.box("beside-saved", lambda s: _saved(s.view), "optional"),
        finding=lambda s: sentences.comparison(s.found),
        toolbar=shared.toolbar(
            "beside", cards.box("beside-menu", Compared.menu, "field many"), "volatility"
        ),
    ),
    "compare",
    "Compare",
    source=shared.stressed,
)
