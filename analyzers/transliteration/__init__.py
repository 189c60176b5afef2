"""Katakana and the alphabet, by the default model."""
