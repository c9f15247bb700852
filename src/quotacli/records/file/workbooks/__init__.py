"""Workbooks. A module for each format gives `Sheet`s, and one set of rules makes grids of them."""
