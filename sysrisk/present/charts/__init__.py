"""The theme, and the charts that several subjects draw."""
