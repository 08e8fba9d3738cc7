"""The dashboard's shell, controls and jobs."""
