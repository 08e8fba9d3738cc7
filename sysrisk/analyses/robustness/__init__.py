"""Whether ΔCoVaR and its ranking survive another choice of state variables."""
