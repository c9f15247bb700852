"""One module a command: its whole workflow, with no printing."""
