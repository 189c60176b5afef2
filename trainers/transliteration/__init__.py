"""Train the default model and its lexicon."""
