"""Methods and limits in a reader's words, for the Overview page and the briefing alike."""

from sysrisk.analyses.overview.sentences import RULE

OVERVIEW = {
    "Headline figures": "Each is computed for every month from the window that ends then, a year "
    "of daily returns by default, and is placed among its earlier months. Risk is high above the "
    "90th percentile, raised above the 75th and low below the 25th. The opening sentence goes by "
    "the median of these places.",
    "What changed": "The earlier figure is what this analysis would have said on the comparison "
    "date. A change is news only if it is more than twice the figure's usual change over such a "
    "span, or three times for a single firm. The usual change comes from its monthly changes "
    "before the comparison date.",
    "The watchlist": f"{RULE} Harm and centrality are ranks, which someone always leads, so they "
    "list nobody by themselves. The rank by ΔCoVaR is in money where all firms have market caps.",
    "Limits": "Every figure comes from market prices and published accounts, and misses what the "
    "market has missed. Calm prices are no proof of safety: in the US, most of these figures were "
    "low in 2005 and 2006. "
    "The thresholds were chosen with 2008 in mind, so that year is no test of them. SRISK is in "
    "money, and grows with the system. The history of the distance to default has the hindsight "
    "of one volatility fit.",
}
STRESS = {
    "The stress test": "The macro variables are condensed into a few factors, and a vector "
    "autoregression links them to each firm's asset return. The shock moves the assets, and so the "
    "distance to default, over twelve months. Bands hold 90% of bootstrap refits.",
    "Limits of the stress test": "The model is linear, so a crash is an ordinary month made "
    "larger. Debts stay fixed, and by default so does volatility, which flatters the banks. The "
    "bands leave out the uncertainty in the factors and in Merton's model. Default probabilities "
    "are risk-neutral: good for ranking, and no forecast of how many firms will fail.",
}
