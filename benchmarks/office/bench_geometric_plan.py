"""geometric_plan against import_vfk on the same unit. See docs/benchmarks.md."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from harness import Comparison, main
from parts.made_up_maps import RECORD, grid_unit
from qgis.core import QgsProcessingException
from qgis_session import Session

_OUTPUTS = dict.fromkeys(
    ("PARTS", "CORNERS", "PROPOSAL", "PLAN", "SKETCH", "TITLE_BLOCK", "REPORT"), "TEMPORARY_OUTPUT"
)
_DONE = "done"
"""The two sides make different things, and each raises if it fails."""


def write_unit(parcels: int, folder: Path) -> None:
    unit = grid_unit(parcels)
    unit.write(folder / "map.vfk")
    corners = unit.parcels[0].corners
    (folder / "sound").write_text(f"{corners[1].name} {corners[7].name}")
    # From the first parcel to the last, and on out of the unit.
    (folder / "astray").write_text(f"{corners[1].name} {unit.parcels[-1].corners[7].name}; {corners[0].name} 1")
    (folder / "points.txt").write_text("1 744900.00 1044900.00\n")


def _plan(session: Session, boundaries: str) -> None:
    inputs = {"MAP": str(session.folder / "map.vfk"), "POINTS": str(session.folder / "points.txt"), "RECORD": RECORD}
    session.results("smernik:geometric_plan", **inputs, TYPED_BOUNDARIES=boundaries, **_OUTPUTS)


def sound_plan(_parcels: int, folder: Path) -> Callable[[], str]:
    session = Session(folder)

    def plan() -> str:
        _plan(session, (folder / "sound").read_text())
        return _DONE

    return plan


def refused_plan(_parcels: int, folder: Path) -> Callable[[], str]:
    session = Session(folder)

    def plan() -> str:
        try:
            _plan(session, (folder / "astray").read_text())
        except (RuntimeError, QgsProcessingException):
            return _DONE
        return "not refused"

    return plan


def imported(_parcels: int, folder: Path) -> Callable[[], str]:
    session = Session(folder)

    def read() -> str:
        session.results("smernik:import_vfk", INPUT=str(folder / "map.vfk"), PARCELS="TEMPORARY_OUTPUT")
        return _DONE

    return read


CHECKS = [
    Comparison("geometric_plan, with all its files", 10_000, write_unit, sound_plan, imported, "import_vfk", 2),
    Comparison("geometric_plan, refused for a loose end", 10_000, write_unit, refused_plan, imported, "import_vfk", 2),
]

if __name__ == "__main__":
    main(CHECKS)
