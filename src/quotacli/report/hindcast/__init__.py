"""What `hindcast` shows."""
