"""Seeded, sound figures for the classical tasks: a new point for every row, and a known point for every ten rows."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from qgis_session import write_table


def write_inputs(task: str, rows: int, folder: Path) -> None:
    """Positions are complex numbers x + iy, so that an argument is a bearing."""
    random = np.random.default_rng(1)
    sites = max(1, rows // 30)
    centre = random.uniform(1.15e6, 1.3e6, sites) + 1j * random.uniform(3e5, 6e5, sites)
    turn = np.exp(1j * random.uniform(0, 2 * np.pi, sites))
    known = centre[:, None] + turn[:, None] * 400 * np.exp(2j * np.pi * np.arange(3) / 3)
    ids = np.arange(1, 3 * sites + 1).astype(str).reshape(sites, 3)
    flat = known.ravel()
    write_table(folder, "points", {"id": ids.ravel().tolist(), "east": list(-flat.imag), "north": list(-flat.real)})

    site = random.integers(sites, size=rows)
    a, b, c = known[site].T
    id_a, id_b, id_c = ids[site].T
    # P lies inside the triangle ABC, on the right of A→B, and Q beside it, about as far as B is from A.
    p = centre[site] + turn[site] * (random.uniform(-60, 60, rows) + 1j * random.uniform(-60, 60, rows))
    q = p + 0.8 * (b - a)
    new_p, new_q = (np.char.add(letter, np.arange(rows).astype(str)) for letter in "PQ")

    def gon(direction: Any) -> Any:
        return np.angle(direction) * 200 / np.pi % 400

    def angle(at: Any, start: Any, end: Any) -> Any:
        return gon((end - at) / (start - at))

    pair = {"target": new_p, "point_a": id_a, "point_b": id_b}
    side = {"side": np.full(rows, "right")}
    rays = pair | {"bearing_a": gon(p - a), "bearing_b": gon(p - b)}
    four = {"angle_1": angle(p, a, b), "angle_2": angle(p, q, a), "angle_3": angle(q, b, p), "angle_4": angle(q, a, b)}
    tables: dict[str, dict[str, Any]] = {
        "bearing_distance": {"station": id_a, "target": ids[random.integers(sites, size=rows), 1]},
        "polar_point": {"station": id_a, "target": new_p, "ref": id_b, "angle": angle(a, b, p), "distance": abs(p - a)},
        "intersection_bearings": rays,
        "intersection_iterative": rays,
        "intersection_angles": pair | {"angle_a": angle(a, b, p), "angle_b": angle(b, p, a)} | side,
        "intersection_distances": pair | {"dist_a": abs(p - a), "dist_b": abs(p - b)} | side,
        "resection": pair | {"point_c": id_c, "angle_ab": angle(p, a, b), "angle_bc": angle(p, b, c)},
        "hansen": {"point_a": id_a, "point_b": id_b, "target_p": new_p, "target_q": new_q} | four,
        "inaccessible_distance": {"id": new_p, "base": abs(q - p)} | four,
    }
    write_table(folder, "input", {name: column.tolist() for name, column in tables[task].items()})
