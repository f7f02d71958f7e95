"""One module for each group of commands. None imports another, or the store."""
