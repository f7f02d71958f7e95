"""Everything that touches the world: Telegram, the database, the clock, the command line."""

__version__ = "1.0.0"
