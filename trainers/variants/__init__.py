"""Compile and mine katakana variants."""
