"""What `simulate` shows."""
