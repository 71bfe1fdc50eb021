"""The north-up sketch of a figure, as inline SVG."""

from .drawing import SYMBOL_BOX, Drawn, draw

__all__ = ["SYMBOL_BOX", "Drawn", "draw"]
