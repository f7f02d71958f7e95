"""The conversation: each feature parses, calls a service and renders a template."""
