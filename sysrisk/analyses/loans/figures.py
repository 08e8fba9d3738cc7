"""The columns of loan centrality."""

from sysrisk.core.figures import Figure
from sysrisk.present import formats
from sysrisk.present.figures import COMMON

FIGURES = {
    **COMMON,
    "lender": Figure("Lender"),
    "lenders": Figure("Lenders", formats.whole),
    "facilities": Figure("Loans", formats.whole),
    "new_facilities": Figure("New loans", formats.whole),
    "pairs": Figure("Pairs that share a loan", formats.whole),
    **{f"cm{number}": Figure(f"CM{number}", formats.thousandths) for number in range(1, 6)},
    "cm6": Figure("CM6", formats.whole),
}
