"""Coordinate lists and field books, in and out."""
