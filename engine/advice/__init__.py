"""Ranking, forecast and trips: the same fold, run on other plans or on days to come."""
