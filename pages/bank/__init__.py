"""Bank: why this one is on the list."""
