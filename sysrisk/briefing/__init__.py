"""The briefing: the overview and one scenario, as HTML, PDF or a workbook."""
