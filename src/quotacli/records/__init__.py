"""Users' files into tidy data frames. One reader serves every command."""
