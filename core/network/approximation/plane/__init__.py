"""Positions in the plane: single points, and parts solved in frames of their own."""
