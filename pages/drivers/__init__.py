"""Drivers: whether centrality amplifies a firm's own risk."""
