"""The terminal in Telegram's place."""
