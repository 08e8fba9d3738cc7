"""The checks on every request, and the pages for signing in and managing accounts."""
