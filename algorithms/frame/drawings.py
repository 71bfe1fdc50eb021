"""The drawings that define the angles of the tasks. `scripts/drawings` makes them."""

from __future__ import annotations

from pathlib import Path

from .about import ROOT

_FOLDER = ROOT / "icons" / "tasks"


def drawing_of(key: str) -> Path | None:
    """The SVG file for an algorithm's id, such as "resection". None where there is no geometry to define."""
    path = _FOLDER / f"{key}.svg"
    return path if path.is_file() else None
