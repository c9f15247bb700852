"""Flags in, tables out. Each command imports what is heavy inside itself, so --help is quick."""
