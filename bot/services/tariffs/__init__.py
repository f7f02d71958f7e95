"""Tariff versions, reloads and users' own plans."""
