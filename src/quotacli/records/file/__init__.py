"""The first step: from a path to a table of cells, each with its place."""
