"""Katakana and the alphabet, by the papers' methods (`--method`)."""
