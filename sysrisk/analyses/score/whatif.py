"""Applying what-ifs to a system, and finding the single ones that lower its score most."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sysrisk.analyses.score import das
from sysrisk.analyses.score.edits import Edit
from sysrisk.analyses.score.system import System
from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.core.words import suggest

STRENGTHENED = 0.75
BEST_OF_EACH = 10
ACTION_COLUMNS = ["action", "kind", "score", "change"]


def edited(system: System, edit: Edit) -> System:
    for name in edit.firms:
        if name not in system.firms:
            hint = suggest(name, system.firms).partition("Known")[0]
            raise InputError(f'What if "{edit}": {name} is not among the firms. {hint}'.strip())
    at = [system.firms.index(name) for name in edit.firms]
    links, weakness = system.links.copy(), system.weakness.copy()
    match edit.verb, at, edit.value:
        case "score", [firm], float(value):
            weakness[firm] = value
        case "link", [source, target], value:
            links[source, target] = 1.0 if value is None else value
        case "cut", [source, target], _:
            links[source, target] = 0.0
        case "cut", [firm], _:
            links[firm, :] = links[:, firm] = 0.0
        case "cap", [source, target], float(value):
            links[source, target] = min(links[source, target], value)
        case "cap", [], float(value):
            links = np.minimum(links, value)
        case "remove", [firm], _:
            if len(system.firms) == 1:
                raise InputError(f'What if "{edit}": that is the last firm.')
            return _without(system, firm)
        case "merge", [first, second], value:
            return _merged(system, first, second, value)
        case "split", [firm], value:
            return _split(system, firm, int(value or 2))
    np.fill_diagonal(links, 1.0)
    return replace(system, links=links, weakness=weakness)


def _taken(system: System, positions: list[int]) -> System:
    return replace(
        system,
        firms=[system.firms[at] for at in positions],
        segments=[system.segments[at] for at in positions],
        weakness=system.weakness[positions],
        links=system.links[np.ix_(positions, positions)],
    )


def _without(system: System, firm: int) -> System:
    return _taken(system, [at for at in range(len(system.firms)) if at != firm])


def _unused(name: str, system: System) -> str:
    return _unused(f"{name}'", system) if name in system.firms else name


def _merged(system: System, first: int, second: int, value: float | None) -> System:
    """Of two links to the same firm the stronger stays. Amounts of money add up."""
    unite = np.add if system.amounts else np.maximum
    links, weakness, firms = system.links.copy(), system.weakness.copy(), list(system.firms)
    links[first, :] = unite(links[first, :], links[second, :])
    links[:, first] = unite(links[:, first], links[:, second])
    links[first, first] = 1.0
    weakness[first] = weakness[[first, second]].mean() if value is None else value
    firms[first] = _unused(f"{firms[first]}+{firms[second]}", system)
    return _without(replace(system, firms=firms, weakness=weakness, links=links), second)


def _split(system: System, firm: int, parts: int) -> System:
    """Each part has the firm's weakness and an equal share of each link, and none to the others."""
    count = len(system.firms)
    split = _taken(system, [*range(firm), *[firm] * parts, *range(firm + 1, count)])
    own = slice(firm, firm + parts)
    split.links[own, :] /= parts
    split.links[:, own] /= parts
    split.links[own, own] = np.eye(parts)
    split.firms[own] = [_unused(f"{system.firms[firm]}/{n + 1}", system) for n in range(parts)]
    return split


def best_actions(system: System) -> pd.DataFrame:
    """The ten best of each kind, best first: lower a firm's weakness by a quarter, cut one link,
    cut all of a firm's links, or remove it.

    No split can lower the score. A merger can, but only because it averages two weaknesses.
    """
    c, score = system.weakness, system.parts.score
    # Half of what each firm's links add to S², per unit of its own weakness.
    exposure = system.parts.increments * score - c
    lowered = np.array([float(f"{STRENGTHENED * value:.3g}") for value in c])
    sources, targets = np.nonzero(das.linked(system.links, 0.0))
    falls: dict[str, Floats] = {
        "strengthen": c**2 - lowered**2 + 2 * (c - lowered) * exposure,
        "cut": system.links[sources, targets] * c[sources] * c[targets],
        "isolate": 2 * c * exposure,
        "remove": c**2 + 2 * c * exposure,
    }
    names = np.array(system.firms)
    rows = []
    for kind, fall in falls.items():
        subjects = [names[sources], names[targets]] if kind == "cut" else [names]
        # Ties go by name, so that neither rounding nor the order of the firms decides them.
        shares = np.round(fall / (score**2 or 1.0), 12)
        for at in np.lexsort([*subjects[::-1], -shares])[:BEST_OF_EACH]:
            if shares[at] > 0:
                verb = {"strengthen": "score", "isolate": "cut"}.get(kind, kind)
                value = float(lowered[at]) if verb == "score" else None
                edit = Edit(verb, tuple(str(subject[at]) for subject in subjects), value)
                after = float(np.sqrt(max(score**2 - fall[at], 0.0)))
                rows.append((-shares[at], str(edit), kind, after, after - score))
    return pd.DataFrame([row[1:] for row in sorted(rows)], columns=ACTION_COLUMNS)
