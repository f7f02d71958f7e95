"""Finds amounts, dates, numbers, places and names in text."""
