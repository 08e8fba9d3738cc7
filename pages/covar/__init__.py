"""ΔCoVaR: who adds most to the system's tail."""
