"""The model of two sexes and the user's own age classes."""
