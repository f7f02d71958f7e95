"""Turns values into text and charts."""
