"""Writes icons/tasks/<algorithm id>.svg, the drawings in the help. Each is made by the function of that name."""

from __future__ import annotations

from drawing import classical, construction, parcels, sphere, survey
from package import ROOT

FOLDER = ROOT / "icons" / "tasks"


def all_drawings() -> dict[str, str]:
    makers = (*classical.DRAWINGS, *construction.DRAWINGS, *parcels.DRAWINGS, *sphere.DRAWINGS, *survey.DRAWINGS)
    return {make.__name__: make().svg() for make in makers}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for key, svg in all_drawings().items():
        (FOLDER / f"{key}.svg").write_bytes(svg.encode())
