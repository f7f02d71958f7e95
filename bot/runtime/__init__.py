"""Wiring, scheduler, health and logs of a running bot."""
