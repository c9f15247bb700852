"""What all analyses share: the result, its formats, its wording and the look of figures."""
