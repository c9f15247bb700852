"""A JSON Schema of every kind of scenario, for editors. It is made from the pydantic models."""
