"""Fold a text, cut it into words, and spell kana in letters."""
