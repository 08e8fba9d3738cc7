"""How losses spread through interbank exposures."""
