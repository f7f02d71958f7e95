"""The plan that someone has, and the ones that they could have."""
