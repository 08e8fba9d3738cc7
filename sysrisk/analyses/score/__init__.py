"""Das's systemic risk score."""
