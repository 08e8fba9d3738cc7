"""Data: drop files, see what was understood, read the findings, and save."""
