"""Reads usage files: one reader for each format."""
