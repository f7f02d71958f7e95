"""Finds the parts of a message, and what each is to the others."""
