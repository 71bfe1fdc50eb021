"""The demo's step for a whole survey: the simulated village, from its field book to a GeoPackage, protocol and map."""

from __future__ import annotations

import csv
import math
from collections import Counter
from pathlib import Path

from package import ROOT
from parts.qgis_profile import Profile

from .geopackage import layer, sink
from .maps import draw_survey

EXAMPLE = ROOT / "examples" / "village"
TABLES = {"OUTPUT": "points", "LINES": "lines", "ELLIPSES": "ellipses", "RESIDUALS": "control"}


def village_survey(profile: Profile, folder: Path) -> None:
    package, known = folder / "village.gpkg", EXAMPLE / "known_points.txt"
    outputs = {name: sink(package, table, geometry=True) for name, table in TABLES.items()}
    inputs = {"FIELD_BOOK": EXAMPLE / "village.zap", "COORDINATES": known}
    profile.run("smernik:compute_survey", {**inputs, **outputs, "REPORT": folder / "village.html"})
    profile.run("smernik:import_coordinates", {"INPUT": known, "OUTPUT": sink(package, "known", geometry=True)})

    summary = _summary(package)
    print("\nCompute survey: the simulated village\n", *(f"  {line}" for line in summary), sep="\n", flush=True)
    layers = {table: layer(package, table) for table in ("known", *TABLES.values())}
    draw_survey(layers, "Compute survey: the simulated village", summary, folder / "village.png")


def _summary(package: Path) -> list[str]:
    points = list(layer(package, "points").getFeatures())
    with (EXAMPLE / "truth.csv").open(encoding="utf-8") as file:
        truth = {row["id"]: (float(row["y"]), float(row["x"])) for row in csv.DictReader(file)}
    worst = max(math.dist((point["y"], point["x"]), truth[point["id"]]) for point in points)
    methods, statuses = (Counter(point[name] for point in points) for name in ("method", "status"))
    return [
        f"{len(points)} points: {methods['adjustment']} adjusted, {methods['polar']} polar; "
        f"{statuses['warning']} with a warning",
        f"Largest m_xy {max(point['m_xy'] for point in points):.3f} m; farthest from the truth {worst:.3f} m",
        *(row["note"] for row in layer(package, "control").getFeatures() if row["status"] == "failed"),
    ]
