"""Questions about prices and about the future. Nothing here needs an entry."""
