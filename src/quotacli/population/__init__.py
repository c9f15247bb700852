"""State-space models of a harvested population, and forecasts from them."""
