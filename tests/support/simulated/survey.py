"""A simulated total station, written without the plugin's own geometry."""

import math

import numpy as np
from smernik.core.fieldwork.observations import NUMBER_COLUMNS, TEXT_COLUMNS, Observations
from smernik.core.points import PointSet

GON = math.pi / 200


def setup(truth, station, targets, zero=0.0, *, scale=1.0, h_station=1.55, only=None, **extra):
    """Rows in gon. `truth` maps ids to (y, x, z); `zero` is the bearing of the circle's zero; `only` picks columns."""
    rows = []
    for target in targets:
        dy, dx, dz = np.subtract(truth[target], truth[station])
        level = math.hypot(dy, dx) / scale
        rise = dz + 1.8 - h_station - 0.87 * level**2 / (2 * 6380703.6105)
        measured = {
            "direction": (math.atan2(dy, dx) / GON - zero) % 400,
            "zenith": math.atan2(level, rise) / GON,
            "slope_dist": math.hypot(level, rise),
            "distance": level,
            "h_station": h_station,
            "h_target": 1.8,
        }
        kept = only or ("direction", "zenith", "slope_dist", "h_station", "h_target")
        rows.append({"station": station, "target": target, **{key: measured[key] for key in kept}, **extra})
    return rows


def noisy(rows, random, angle=0.001, distance=0.003, ppm=2.0):
    def sigma(key, value):
        return angle if key in ("direction", "zenith") else distance + ppm * 1e-6 * value

    measured = ("direction", "zenith", "slope_dist", "distance")
    return [
        {key: value + random.normal(0, sigma(key, value)) if key in measured else value for key, value in row.items()}
        for row in rows
    ]


def observations(rows):
    columns = {key: [row.get(key, "") for row in rows] for key in TEXT_COLUMNS}
    for key in NUMBER_COLUMNS:
        columns[key] = np.array([row.get(key) for row in rows], dtype=float) * (
            GON if key in ("direction", "zenith") else 1
        )
    return Observations.from_columns(columns)


def point_set(truth, ids):
    values = np.array([truth[key] for key in ids], dtype=float).reshape(-1, 3)
    return PointSet(list(ids), values[:, :2], values[:, 2])
