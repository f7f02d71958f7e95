"""Reads a plan from its advert."""
