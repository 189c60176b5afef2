"""One name in many spellings: typos, romanizations, nicknames and other alphabets."""
