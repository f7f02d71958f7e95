"""A balance and a data volume that nobody logs: today, in the days to come, and when to warn."""
