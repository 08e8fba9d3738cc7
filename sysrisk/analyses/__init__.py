"""One folder for each subject."""
