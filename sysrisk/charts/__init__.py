"""Results as figures, for pages and reports alike."""
