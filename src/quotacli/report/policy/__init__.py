"""What `policy` shows."""
