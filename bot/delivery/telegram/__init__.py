"""Talks to the Bot API."""
