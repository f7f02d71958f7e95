"""Prices, usual usage and comparisons for one SIM."""
