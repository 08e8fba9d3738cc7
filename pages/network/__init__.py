"""Network: who infects whom."""
