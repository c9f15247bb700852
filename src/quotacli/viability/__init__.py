"""Long-run viability of populations joined by dispersal (Mills et al. 2018)."""
