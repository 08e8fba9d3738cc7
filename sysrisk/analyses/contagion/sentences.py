"""On contagion."""

from sysrisk.analyses.contagion.analysis import ContagionResult
from sysrisk.analyses.contagion.settings import RULES
from sysrisk.core.words import counted, listing
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of


def contagion(result: ContagionResult) -> str:
    names = names_of(result)
    rules, failing = result.summary.set_index("rule"), result.settings.fails
    first = rules.iloc[0]
    if not (first["first_round"] or first["first_failures"]):
        worst = result.impact.nlargest(1, "added").iloc[0]
        return (
            f"Nothing is lost at first, so nothing spreads. A failure of {names[worst['firm']]} "
            f"would cost the others most: {formats.fine_percent(worst['share'])} of all capital."
        )

    def share(loss: float) -> str:
        return formats.fine_percent(loss / (first["capital"] or float("nan")))

    def added(rule: str) -> str:
        loss, count = rules["added"][rule], rules["added_failures"][rule]
        failures = f" and {counted(count, 'failure')}" * bool(count)
        return f"{share(loss) if loss else 'nothing'}{failures} by {RULES[rule]}"

    causes = ["the scenario"] * result.settings.has_scenario
    causes += [f"the failure of {listing(names[list(failing)], 3)}"] if failing else []
    cause = " with ".join(causes)
    unnamed = int(first["first_failures"]) - len(failing or ())
    fallen = f", with {counted(unnamed, 'failure')}" * bool(unnamed)
    estimated = (
        "On estimated exposures, contagion"
        if result.settings.matrix == "estimated"
        else "Contagion"
    )
    return (
        f"{cause[0].upper()}{cause[1:]} takes {share(first['first_round'])} of all capital at "
        f"once{fallen}. {estimated} adds {added('debtrank')}, or {added('eisenberg-noe')}."
    )
