"""Runs native libraries on a user's file, each time in a short-lived process with limits.

A hostile file can crash such a library or fill the memory. Here that costs the one file.
"""
