"""One module a command. The function that has the module's name is registered by itself."""
