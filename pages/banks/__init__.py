"""Banks: segment, then firms, then dates."""
