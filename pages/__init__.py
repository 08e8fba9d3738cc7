"""One page a file: layout and drawing, with no arithmetic."""
