"""Sentences about the plan that one has: its figures, a rise of its fee, a pack that was bought."""
