"""Defaults that the command line and the Python interface share."""

DEFAULT_SEED = 2020
DEFAULT_INTERVAL = 0.95
DEFAULT_TUNE_RISK = 0.1
