"""Brings updates and the sweep to the features, and their replies to the outbox, with aiogram."""
