"""German and English text, turned into meanings. Pure: the time is an argument."""
