"""Values that can be read but cannot be right. docs/data-files.md gives the rules' error rates."""
