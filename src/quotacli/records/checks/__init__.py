"""The last step: what was left out, what may be mixed up, and what cannot be right."""
