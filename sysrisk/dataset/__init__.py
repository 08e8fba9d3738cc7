"""Files to a Dataset, and the conventions on dates, returns and windows."""
