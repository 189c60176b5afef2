"""File readers, the engines and their storage. Private: use the names in `kanaseek`."""
