"""Default risk: who is near the barrier."""
