"""What `evaluate` shows."""
