"""Harvest advice for small populations of large carnivores."""

__version__ = "0.3.0"
