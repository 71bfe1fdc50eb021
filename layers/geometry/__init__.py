"""Geometries to arrays of vertices, and back."""
