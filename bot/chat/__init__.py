"""What features are written with: dispatch, turns, dialogues and buttons."""
