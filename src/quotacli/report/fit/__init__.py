"""What `fit` shows."""
