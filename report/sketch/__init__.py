"""The north-up sketch of a figure, as inline SVG."""

from .drawing import draw

__all__ = ["draw"]
