"""What one cell or field says: a figure, a date, a phone number, a word."""
