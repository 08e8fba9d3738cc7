"""What the product's terms mean, for a reader who is no statistician."""

# Pages find a term with either case of its first letter, and in the plural; the longest wins.
TERMS: dict[str, str] = {
    # Losses
    "VaR": "Value at risk: a loss so large that it is exceeded only rarely, by default in one day "
    "or week out of twenty. It looks at one firm alone.",
    "CoVaR": "The loss that the whole system risks at a time when this firm is in distress.",
    "ΔCoVaR": "How much more the system stands to lose when this firm is in distress than when "
    "it is doing as usual. It shows that they fall together, not that one causes the other.",
    "ΔCoVaR in money": "ΔCoVaR times the firm's market value, so that a large firm counts for "
    "more than a small one.",
    "Network ΔCoVaR": "How much more this firm stands to lose when all the firms that affect it "
    "are in distress than when they are doing as usual.",
    "MES": "Marginal expected shortfall: the share of its value that the firm lost, on average, "
    "on the system's worst days.",
    "LRMES": "Long-run marginal expected shortfall: the share of its value that the firm would "
    "lose in a crisis, by default a fall of 40% in the system.",
    "SRISK": "The capital that the firm would lack in a crisis, by default a fall of 40% in the "
    "system. It grows with size, debt and sensitivity to the market; below zero, it is a surplus.",
    "Leverage": "What the firm owns for each unit of its shareholders' money. At 20, a loss of "
    "5% on its assets wipes them out.",
    "Market leverage": "Debts plus the shares' market value, over that value. It rises as the "
    "share price falls; at 20, a loss of 5% on assets wipes out the shareholders.",
    "Market cap": "Market capitalisation: what all the firm's shares are worth at their price.",
    "Absorption ratio": "How much of the firms' price moves comes from a few common causes. When "
    "it is high, they move as one, and a shock spreads easily.",
    "Volatility": "How widely a value swings, as a typical move over a year.",
    "Quantile": "How rare a loss must be to count as distress. At 0.05, it is the worst one day "
    "or week in twenty.",
    "Tail loss": "A loss on the rare, very bad days.",
    "State variable": "A figure for conditions at large, such as interest rates or market "
    "volatility. It lets estimated risk rise and fall with them.",
    # Networks
    "Tail network": "A map of whose very bad days go with whose, once all other firms are allowed "
    "for. It is estimated from share prices, not from contracts.",
    "Granger": "A link from one firm to another where the first's return helps to predict the "
    "second's next one. Some such links arise by chance.",
    "Spillover": "The share of the surprises in one firm's price that can be traced to another.",
    "Centrality": "How well the firm is linked to other well-linked firms. Trouble at a central "
    "firm has more ways to spread.",
    "Risk sent": "The sum of the firm's links to others: how much its trouble weighs on them.",
    "Risk received": "The sum of others' links to the firm: how much their trouble weighs on it.",
    "Net sent": "Risk sent less risk received. Above zero, the firm is mainly a source of risk.",
    "Total strength": "The sum of all links in the network. The higher it is, the more tightly "
    "the firms are bound together.",
    "Betweenness": "How often the firm lies on the shortest route between two others.",
    "Closeness": "How short the routes are from this firm to all the others.",
    "PageRank": "A firm's share of importance, where a link from an important firm counts more.",
    "HHI": "Herfindahl-Hirschman index: how far the links are concentrated on a few firms. At 1, "
    "all point to one firm.",
    "Density": "The links that exist, as a share of all that could.",
    "Basis point": "A hundredth of one percent.",
    # The risk score
    "Risk score": "One figure for the whole system, which rises as firms grow weaker and as weak "
    "firms grow more linked. Compare it with its own past.",
    "Normalised score": "The risk score over what it would be with no links. At 1, the links add "
    "nothing.",
    "Weakness": "How close a firm is to trouble by itself, from its rating or a market measure. "
    "Higher is weaker.",
    "Weakness C": "How close a firm is to trouble by itself. C is its letter in the risk score's "
    "formula.",
    "Increment": "How much the risk score would rise if this firm's weakness rose by one.",
    "Criticality": "Weakness times centrality. It is high for a firm that is both weak and well "
    "linked.",
    "Fragility": "Of a network: how far its links run through a few hubs, which helps trouble to "
    "spread. Of a firm: how little it would take to bring it down.",
    "Cross risk": "How much one firm's part of the risk score rises when another grows weaker.",
    # Default and stress
    "Distance to default": "How many typical yearly moves the firm's assets can fall before they "
    "no longer cover its debts. Lower is worse; near zero, default is about as likely as not.",
    "Default probability": "The chance, implied by the share price, that assets fall short of "
    "debts, by default in a year. Use it to rank firms: it is no forecast of how many will fail.",
    "PD": "Probability of default, as the share price implies it. Use it to rank firms: it is no "
    "forecast of how many will fail.",
    "Barrier": "The debts that the firm's assets must cover for it to stay out of default.",
    "Expected loss": "What the firm's creditors stand to lose, weighted by how likely that is.",
    "CDS": "Credit default swap: the market's yearly price for insuring the firm's debt. A higher "
    "price means more fear of default.",
    "Reverse stress": "The most plausible shock that would bring a firm to a chosen distance from "
    "default.",
    "Contagion": "Losses that pass from borrowers in trouble to the firms that lent to them, and "
    "on to their lenders in turn.",
    "DebtRank": "A rule of contagion in which a lender starts to lose as soon as its borrower "
    "loses capital, before any default.",
    "Eisenberg\u2013Noe": "A rule of contagion in which a lender loses only once its borrower's "
    "capital is gone.",
    # How sure
    "90% interval": "A range made so that it holds the true value about nine times in ten. A wide "
    "one means that the data say little.",
    "95% interval": "A range made so that it holds the true value about nineteen times in twenty. "
    "If it includes zero, there may be no effect.",
    "Percentile": "A place among a hundred. At the 95th, a value is above 95% of the others.",
    "p-value": "How often chance alone would give a result this strong. Below 0.05 is usually "
    "taken as evidence.",
    "Standard error": "How far an estimate is typically off, because the data are limited.",
    "Standard deviation": "The size of a typical move away from the average.",
    "Bootstrap": "Repeating an estimate on many resampled copies of the data, to see how much it "
    "could vary.",
    "Jackknife": "Repeating an estimate with one firm left out at a time, to see how much it "
    "could vary.",
    "Rank correlation": "How alike two rankings are: 1 for the same order, 0 for unrelated ones, "
    "\u22121 for the reverse.",
    "Backtest": "A check of past forecasts against what then happened.",
    "Breach": "A day or week on which the loss was larger than its forecast VaR.",
    "Kupiec p-value": "Below 0.05, losses passed their forecast too often or too seldom to be "
    "put down to chance.",
    "Christoffersen p-value": "Below 0.05, the losses that passed their forecast came in runs, "
    "so the forecast is slow to react.",
    "Stationary": "Tending to return to a usual level. A variable that drifts instead can seem "
    "related to anything.",
    "VIF": "Variance inflation factor: how far a variable repeats what the others say. Above 10, "
    "it adds little of its own.",
    "Lasso": "A way of fitting that keeps only the variables that help most.",
    "Principal component": "A blend of many variables that captures what they have in common.",
}
