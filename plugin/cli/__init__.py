"""The command line. Private: programs depend on the commands, not on these modules."""
