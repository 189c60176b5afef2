"""Rebuild every shipped table."""
