"""What the orthogonal method and the construction from taped lengths have in common."""
