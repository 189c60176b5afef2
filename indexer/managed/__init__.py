"""Open, load and rebuild our own index, on either engine."""
