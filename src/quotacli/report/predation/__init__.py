"""What `predation` shows."""
