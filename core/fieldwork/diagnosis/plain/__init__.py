"""Slips that touch a whole book. Each has a cheap test, which comes before the search and spares it hopeless work."""
