"""How updates come in and messages go out: polling, webhook and terminal."""
