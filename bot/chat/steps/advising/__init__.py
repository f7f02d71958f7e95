"""The steps of advice: its questions, its answers, and the plans that a sentence names."""
