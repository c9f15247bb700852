"""What predators cost livestock herders (Hobbs et al. 2012)."""
