"""A Stan program and its data into draws, on either engine."""
