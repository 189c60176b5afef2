"""`kanaseek link`, `dedupe` and `evaluate`."""
