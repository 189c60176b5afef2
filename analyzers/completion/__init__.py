"""Complete a name whose last word is still being typed."""
