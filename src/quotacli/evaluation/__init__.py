"""Closed-loop trials of harvest rules, with a fitted posterior as the true world."""
