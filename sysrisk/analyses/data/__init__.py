"""What is loaded and selected, and whether it can be trusted."""
