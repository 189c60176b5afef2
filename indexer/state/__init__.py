"""The head of an index, its term log, and their caches."""
