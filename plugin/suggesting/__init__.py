"""Suggest rows for a text that is still being typed. `Index.suggest` is the way in."""
