"""Usage records, and one reader per file format."""
