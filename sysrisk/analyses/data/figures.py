"""The columns that describe the data and the selection."""

from sysrisk.core.figures import Figure
from sysrisk.present import formats
from sysrisk.present.figures import COMMON

FIGURES = {
    **COMMON,
    "coverage": Figure("Coverage", formats.rough_percent, worse="lower"),
    "change": Figure("Price change", formats.rough_percent, worse="lower"),
    "price": Figure("Price", formats.own_figures),
    "kind": Figure("Kind"),
    "message": Figure("Finding"),
    "role": Figure("Role"),
    "until": Figure("Until", formats.day),
    "repair": Figure("Repair"),
    "accepted": Figure("Repaired"),
    "series": Figure("Series", formats.whole),
    "rows": Figure("Rows", formats.whole),
    "file": Figure("File"),
    "layout": Figure("Layout"),
    "columns": Figure("Columns"),
    "remarks": Figure("Remarks"),
    "sha256": Figure("SHA-256"),
}
