"""Sentences that correct, remove or cast doubt on an entry."""
