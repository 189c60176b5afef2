"""Find a name whichever script it was written in."""
