"""The measures that ΔCoVaR is compared with, and how each did in past crises."""
