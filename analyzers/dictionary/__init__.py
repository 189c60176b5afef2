"""The user dictionary, and its say in a search."""
