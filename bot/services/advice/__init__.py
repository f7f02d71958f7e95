"""Prices, forecasts and comparisons for one SIM."""
