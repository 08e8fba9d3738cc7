"""Robustness: whether another method would agree."""
