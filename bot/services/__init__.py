"""Use cases. Each runs inside the one transaction of its update."""
