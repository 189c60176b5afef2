"""Read Debian's dictionaries."""
