"""Which plans and options suit a user."""
