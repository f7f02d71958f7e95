"""The price of one record, and its explanation."""
