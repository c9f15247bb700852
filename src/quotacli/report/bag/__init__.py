"""What `bag` shows."""
