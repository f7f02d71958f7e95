"""A SIM's facts, and the account that they give."""
