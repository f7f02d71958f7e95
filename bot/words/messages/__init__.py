"""What a chat message asks for."""
