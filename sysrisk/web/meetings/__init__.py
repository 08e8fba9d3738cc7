"""Meetings: views pinned in order, with a caption each."""
