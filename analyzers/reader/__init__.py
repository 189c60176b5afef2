"""Cut Japanese text into words, and read them."""
