"""Text in; tokens, keys, spellings and scores out. Private: use the names in `kanaseek`."""
