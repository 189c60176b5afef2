"""Search an index that kanaseek does not manage, and never write to it."""
