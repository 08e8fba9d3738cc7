"""The state of the system in brief: headline figures, what changed, and a watchlist."""
