"""The fourth step: each kind of record, as a tidy data frame."""
