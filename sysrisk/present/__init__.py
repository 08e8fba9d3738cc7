"""Number formats, the chart theme and exports. Nothing here knows a subject."""
