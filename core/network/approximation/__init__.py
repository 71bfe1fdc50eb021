"""Approximate coordinates for the points of a network that have none."""

from .search import Approximation, approximate

__all__ = ["Approximation", "approximate"]
