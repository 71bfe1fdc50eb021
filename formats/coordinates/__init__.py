"""Coordinate lists: their layouts, which the reader of tables uses, and their writer."""
