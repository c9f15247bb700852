"""What the animals shot tell: their sex and age, and the population they came from."""
