"""The `kanaseek train` commands."""
