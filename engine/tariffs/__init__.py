"""The tariff file format: reading, checking and linking it."""
