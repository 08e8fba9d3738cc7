"""What is loaded and selected, and whether it can be trusted."""

# `sysrisk check` has no settings, and stands with the commands that read and store data.
COMMANDS = ()
