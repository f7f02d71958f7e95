"""A message in words: what takes it, what its sums are, and that nothing of it is lost."""
