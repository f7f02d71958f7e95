"""Several SIMs of one person: their names, and what they cost together."""
