"""The risks of any set of quotas, worked out beforehand for a page that cannot run the models."""
