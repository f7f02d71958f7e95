"""Keeping the account: entering what happened, and looking it up."""
