"""Steps of a conversation that several features share."""
