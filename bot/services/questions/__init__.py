"""The facts behind the answers to questions about the past and about the rules of a plan."""
