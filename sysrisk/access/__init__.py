"""Who may use a shared server, what they may open, and the record of what they did."""
