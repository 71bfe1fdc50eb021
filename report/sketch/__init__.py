"""The north-up sketch of a figure, as inline SVG."""

from .drawing import SYMBOL_BOX, Drawn, draw
from .location import draw_location

__all__ = ["SYMBOL_BOX", "Drawn", "draw", "draw_location"]
