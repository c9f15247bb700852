"""What observes a population, for every model: the series, their errors and their likelihood."""
