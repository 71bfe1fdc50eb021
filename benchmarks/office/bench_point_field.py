"""How the point field's algorithms grow from 10,000 points to 100,000. See docs/benchmarks.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from harness import Growth, main
from qgis_session import Session, write_table


def write_inputs(clustered: bool, rows: int, folder: Path) -> None:
    generator = np.random.default_rng(1)
    places = generator.uniform(0, 200 * rows**0.5, (rows, 2))
    if clustered:
        places = places[generator.integers(0, 20, rows)] + generator.normal(0, 30, (rows, 2))
    common = {"id": [str(501 + row) for row in range(rows)], "m_xy": generator.uniform(0.01, 0.2, rows).tolist()}
    for name, error in (("points", 0.0), ("other", 0.05)):
        east, north = (-places - (450_000, 1_200_000) + generator.normal(0, error, (rows, 2))).T.tolist()
        write_table(folder, name, {**common, "east": east, "north": north})


def smernik(task: str, _rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    inputs = {"POINTS": session.layer("points"), "OTHER": session.layer("other")}
    return lambda: session.run(f"smernik:{task}", **inputs).featureCount()


CHECKS = [
    *(
        Growth(task, 100_000, partial(write_inputs, False), partial(smernik, task))
        for task in ("accuracy_class", "check_point_field", "compare_points")
    ),
    Growth("check_point_field, clustered", 100_000, partial(write_inputs, True), partial(smernik, "check_point_field")),
]

if __name__ == "__main__":
    main(CHECKS)
