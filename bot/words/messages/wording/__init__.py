"""Turns what was typed or spoken into plain words, and back for quoting."""
