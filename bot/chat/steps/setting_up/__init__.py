"""The steps before a user has a plan."""
