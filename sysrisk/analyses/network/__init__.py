"""Who passes risk to whom."""
