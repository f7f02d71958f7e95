"""Proof that tariff files say what their lists say: examples, VAT and reach."""
