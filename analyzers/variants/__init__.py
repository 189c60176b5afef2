"""The spellings of one katakana word."""
