"""The adjustment beside gama-local, which is taken from PATH. See docs/benchmarks.md."""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness import ROOT, Comparison, Growth, main
from inputs.networks import FILE, SPOILED_FILE, write_grid, write_star
from smernik.core.network.adjustment import Options, adjust
from smernik.formats.gama.reader import read_gama

GAMA = shutil.which("gama-local")
NETWORKS = ROOT.parent / "shared" / "data" / "networks"


def in_qgis(_points: int, folder: Path) -> Callable[[], int]:
    """Each case gives its degrees of freedom."""
    from qgis_session import Session  # here, so that the other cases are measured without QGIS

    session = Session(folder)
    return lambda: int(session.results("smernik:adjust_gama_file", INPUT=str(folder / FILE))["DOF"])


def core_alone(_points: int, folder: Path) -> Callable[[], int]:
    def timed() -> int:
        file = read_gama((folder / FILE).read_bytes())
        adjustment = adjust(file.network, file.notes)
        adjustment.point_columns()
        return int(adjustment.solution.dof)

    return timed


def searched(name: str, blunders: int, _points: int, folder: Path) -> Callable[[], int]:
    """Gives the degrees of freedom that the network would have with its blunders."""

    def timed() -> int:
        file = read_gama((folder / name).read_bytes())
        options = Options(leave_out_from=0.1)
        return int(adjust(file.network, file.notes, options).solution.dof) + blunders

    return timed


def gama_local(_points: int, folder: Path) -> Callable[[], int]:
    result = folder / "result.xml"
    command = [str(GAMA), str(folder / FILE), "--algorithm", "envelope", "--cov-band", "1", "--xml", str(result)]

    def timed() -> int:
        subprocess.run(command, check=True)
        return int(re.findall(r"<degrees-of-freedom>(\d+)", result.read_text(encoding="utf-8"))[0])

    return timed


def _copy(name: str, _points: int, folder: Path) -> None:
    shutil.copy(NETWORKS / f"{name}.gkf", folder / FILE)


def _comparisons() -> list[Comparison]:
    grid, theirs = partial(write_grid, approximations=True), (gama_local, "gama-local")
    railways = [
        Comparison("railway survey", 833, partial(_copy, "railway-survey"), in_qgis, *theirs, 1 / 30),
        Comparison(
            "railway survey with approximations",
            833,
            partial(_copy, "railway-survey-with-aproximate-xy"),
            in_qgis,
            *theirs,
            1 / 3,
        ),
    ]
    grids = [
        Comparison("grid", 2500, grid, in_qgis, *theirs, 1 / 10),
        Comparison("grid, the core alone", 2500, grid, core_alone, *theirs, 1 / 10, memory_ratio=1 / 4),
    ]
    absent = "gama-local is not on PATH" if not GAMA else "" if NETWORKS.is_dir() else f"{NETWORKS} is absent"
    if absent and "--worker" not in sys.argv:
        print(f"{absent}, so the comparisons that need it are skipped.")
    return [] if not GAMA else grids if absent else [*railways, *grids]


# A sparse factor of a plane network costs n^1.5, which is 3.2 times as much a point at ten times the size.
_GRID = partial(write_grid, approximations=False)
GROWTH = [
    Growth("grid with no approximations", 10_000, _GRID, in_qgis, 3.2, 1000),
    Growth("grid with no approximations", 100_000, _GRID, in_qgis, 3.2, 4000),
    Growth("a station with detail points", 5000, write_star, in_qgis, megabytes=500),
]

_SEARCHES = partial(searched, SPOILED_FILE, 10), partial(searched, FILE, 0)
BLUNDERS = [
    Comparison("grid with ten blunders", points, partial(_GRID, blunders=10), *_SEARCHES, "the sound grid", 10)
    for points in (400, 2500)
]

if __name__ == "__main__":
    main([*_comparisons(), *BLUNDERS, *GROWTH])
