"""What the scanned sentences of a message ask for: rules, the classifier's verdict, follow-ups."""
