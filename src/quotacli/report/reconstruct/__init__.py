"""What `reconstruct` shows."""
