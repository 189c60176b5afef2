"""What a route is, and how links are aligned into a score."""
