"""What an engine is asked and what it answers, as plain data."""
