"""Stress test: what a shock would do."""
