"""Sentences about one subject, which a feature reads for itself."""
