"""What gives each family of questions its values. `slots.py` chooses among these."""
