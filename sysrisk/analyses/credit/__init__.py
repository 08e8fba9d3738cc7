"""Merton's distance to default."""
