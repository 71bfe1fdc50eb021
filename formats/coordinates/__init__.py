"""Coordinate lists: `reader` and `writer` are the way in and out."""
