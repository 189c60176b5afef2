"""Coverage-guided fuzzing of the parsers and kernels. See docs/development.md."""
