"""Answers to questions in plain words. They have no commands of their own."""
