"""What features are written with: turns, dialogues and buttons. Only `dispatch` knows aiogram."""
