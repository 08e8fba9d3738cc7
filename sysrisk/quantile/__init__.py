"""The compiled quantile-regression solver."""
