"""YAML files into validated, frozen objects."""
