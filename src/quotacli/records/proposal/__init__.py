"""A first look at a user's files, from which `init --from` proposes a scenario."""
