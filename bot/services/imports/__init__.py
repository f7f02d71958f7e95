"""Brings usage files into the ledger."""
