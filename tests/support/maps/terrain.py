"""Terrain for tests. Coordinates are metres from (Y, X)."""

import numpy as np
from support.qgis_tools import points, run, table

Y, X = 745_000, 1_045_000


def ground(yx, z, **columns):
    """The points are numbered from 1."""
    z = np.broadcast_to(z(*np.transpose(yx)) if callable(z) else z, len(yx))
    rows = zip(np.asarray(yx, dtype=float).tolist(), z.astype(float).tolist())
    return points({str(number): (Y + y, X + x, height) for number, ((y, x), height) in enumerate(rows, 1)}, **columns)


def vertices(places):
    return "(" + ", ".join(" ".join(map(repr, map(float, (-Y - y, -X - x, *z)))) for y, x, *z in places) + ")"


def lines(*each, kind="LineString", **columns):
    kind += "Z" * (len(each[0][0]) == 3)
    rows = [
        {"wkt": kind + vertices(line), **{name: cells[row] for name, cells in columns.items()}}
        for row, line in enumerate(each)
    ]
    return table(rows, kind, "EPSG:5514", "lines")


def polygons(*each):
    """Each is a list of rings."""
    wkts = ["Polygon(" + ", ".join(vertices([*ring, ring[0]]) for ring in rings) + ")" for rings in each]
    return table([{"wkt": wkt} for wkt in wkts], "Polygon", "EPSG:5514", "bounds")


def grid(columns, rows, step=10.0):
    """Row by row, there and back, as it would be walked."""
    places = np.mgrid[:columns, :rows].transpose(1, 2, 0) * step
    places[1::2] = places[1::2, ::-1]
    return places.reshape(-1, 2)


def terrain(yx, z, **more):
    return run("terrain_model", POINTS=ground(yx, z), **more)


def placed(geometry):
    return np.array([(-each.x() - Y, -each.y() - X, each.z()) for each in geometry.vertices()])


def triangles(result):
    """(n, 3, 3)."""
    return np.array([placed(row["geometry"])[:3] for row in result.rows()])
