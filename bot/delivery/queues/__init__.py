"""Works through the stored inbox and outbox."""
