"""Overview: how bad it is, and what changed."""
