"""ΔCoVaR: what one firm's distress adds to the system's tail loss."""
