"""Store, import and export the user dictionary."""
