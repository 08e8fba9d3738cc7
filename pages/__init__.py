"""One folder a page: layout and drawing, with no arithmetic."""
