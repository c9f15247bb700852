"""What `viability` shows."""
