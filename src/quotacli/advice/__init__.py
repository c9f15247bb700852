"""The recommended quota, the gate that it must pass, and its record."""
