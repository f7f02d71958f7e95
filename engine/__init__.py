"""The rating engine."""
