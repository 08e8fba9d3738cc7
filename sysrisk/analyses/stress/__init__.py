"""Macro shocks, through factors and VARs, to distance to default."""
