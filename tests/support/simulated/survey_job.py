"""A small simulated job for compute_survey: a traverse between given points, with detail points at every station."""

import csv
import math

import numpy as np
from support import qgis_tools
from support.simulated.survey import noisy, setup

_PLACES = {
    "A": (0, 0), "B": (400, 30), "F1": (-250, 200), "F2": (-100, -300), "F3": (650, 250), "F4": (520, -280),
    "N1": (170, 60), "N2": (240, -70), "N3": (150, -50),
    "S1": (100, 20), "S2": (200, -10), "S3": (300, 25), "FS": (190, 10), "FT": (120, -30), "SPIRE": (210, 150),
}  # fmt: skip
KNOWN = ("A", "B", "F1", "F2", "F3", "F4", "N1", "N2", "N3")
TRAVERSE = {"A": "F1 F2 S1", "S1": "A S2", "S2": "S1 S3", "S3": "S2 B", "B": "S3 F3 F4"}


def details(station):
    return [f"{station}d{number}" for number in range(3)]


def _truth():
    places = dict(_PLACES)
    for name, (y, x) in _PLACES.items():
        places |= dict(zip(details(name), [(y + 25, x + 30), (y - 35, x + 12), (y + 8, x - 40)]))
    return {name: (748000.0 + y, 1104000.0 + x, round(400 + y / 50 + x / 80, 3)) for name, (y, x) in places.items()}


TRUTH = _truth()


def book(plan=TRAVERSE, seed=1, **options):
    """`plan` maps a station to its control targets. Each station also measures its own three detail points."""
    random = np.random.RandomState(seed)
    rows = []
    for station, targets in plan.items():
        rows += setup(TRUTH, station, [*targets.split(), *details(station)], random.uniform(0, 400), **options)
    return noisy(rows, random)


def row(rows, station, target):
    return next(row for row in rows if (row["station"], row["target"]) == (station, target))


def written(folder, rows):
    path = folder / "book.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        table = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        table.writeheader()
        table.writerows(
            {key: f"{value:.5f}" if isinstance(value, float) else value for key, value in row.items()} for row in rows
        )
    return str(path)


def given(**moved):
    """The known points; those named are off by (dy, dx, dz)."""
    return {name: tuple(np.add(TRUTH[name], moved.get(name, 0.0)).tolist()) for name in KNOWN}


def computed(folder, rows, known=None, **parameters):
    parameters = {"POINTS": qgis_tools.points(known or given()), "SCALE": 1, **parameters}
    return qgis_tools.run("compute_survey", FIELD_BOOK=written(folder, rows), **parameters)


def error(point):
    return math.dist((point["y"], point["x"]), TRUTH[point["id"]][:2])
