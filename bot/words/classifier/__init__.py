"""Ranks the intents of a sentence, by a linear model that is trained on the example sentences."""
