"""Fits and advice on disk."""
