"""What `advise` shows."""
