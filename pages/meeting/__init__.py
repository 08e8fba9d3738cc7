"""Meeting: pinned views, put in order, saved and presented."""
