"""Does the model fit, do the priors matter, would it have forecast well."""
