"""Words that are translated rather than spelled out: 化学 is Chemical."""
