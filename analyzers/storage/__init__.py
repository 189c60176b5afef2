"""The table format, model folders, and an index's terms."""
