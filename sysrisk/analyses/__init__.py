"""The registry of subjects. Commands, Python functions, the glossary and the reference follow
from it. It imports a subject's mathematics and charts only when they are asked for."""

from functools import cache
from importlib import import_module

from sysrisk.core.command import Command

SUBJECTS = (
    "overview",
    "covar",
    "robustness",
    "measures",
    "network",
    "score",
    "credit",
    "stress",
    "contagion",
    "loans",
    "drivers",
    "data",
)


@cache
def commands() -> dict[str, Command]:
    subjects = (import_module(f"{__name__}.{subject}") for subject in SUBJECTS)
    return {command.name: command for subject in subjects for command in subject.COMMANDS}


@cache
def glossary() -> dict[str, str]:
    """What each term means, for a reader who is no statistician."""
    terms = dict(import_module("sysrisk.present.figures").TERMS)
    for subject in SUBJECTS:
        declared = import_module(f"{__name__}.{subject}.figures")
        terms |= {each.label: each.meaning for each in declared.FIGURES.values() if each.meaning}
        terms |= getattr(declared, "TERMS", {})
    return terms
