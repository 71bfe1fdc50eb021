"""The demo's step for the nine classical tasks: a GeoPackage, a protocol for each, and one map."""

from __future__ import annotations

from pathlib import Path

from package import ROOT
from parts.qgis_profile import Profile
from qgis.core import QgsVectorLayer

from .geopackage import layer, sink
from .maps import Panel, draw_sheet

EXAMPLES = ROOT / "examples" / "classical"
TASKS = {
    "bearing_distance": "Bearing and distance",
    "polar_point": "Polar point",
    "intersection_bearings": "Intersection by bearings",
    "intersection_iterative": "Iterative intersection",
    "intersection_angles": "Intersection by angles",
    "intersection_distances": "Intersection by distances",
    "resection": "Resection",
    "hansen": "Hansen's problem",
    "inaccessible_distance": "Inaccessible distance",
}


def classical_tasks(profile: Profile, folder: Path) -> None:
    package, protocols = folder / "classical.gpkg", folder / "protocols"
    protocols.mkdir(exist_ok=True)
    known = {"INPUT": EXAMPLES / "points.csv", "OUTPUT": sink(package, "points", geometry=True)}
    profile.run("smernik:import_coordinates", known)
    print("Classical tasks in S-JTSK (EPSG:5514); metres and gon\n")
    panels = []
    for task, title in TASKS.items():
        parameters = {
            "INPUT": EXAMPLES / f"{task}.csv",
            "OUTPUT": sink(package, task, geometry=task != "inaccessible_distance"),
            "RESULTS": sink(package, f"{task}_results", geometry=False),
            "REPORT": protocols / f"{task}.html",
        }
        if task != "inaccessible_distance":
            parameters["POINTS"] = f"{package}|layername=points"
        if task not in ("bearing_distance", "inaccessible_distance"):
            parameters["LINES"] = sink(package, f"{task}_lines", geometry=True)
        profile.run(f"smernik:{task}", parameters)

        output = layer(package, task)
        summary = _summary(task, output)
        for heading, line in zip([title, *[""] * len(summary)], summary):
            print(f"  {heading:<27}{line}", flush=True)
        if task == "bearing_distance":
            panels.append(Panel(title, summary, layer(package, "points"), output, None))
        elif "LINES" in parameters:
            panels.append(Panel(title, summary, layer(package, "points"), layer(package, f"{task}_lines"), output))
    draw_sheet(panels, "Classical tasks", "S-JTSK, EPSG:5514. Grid north is up.", folder / "classical.png")


def _summary(task: str, output: QgsVectorLayer) -> list[str]:
    line = {
        "bearing_distance": "{station} → {target}  bearing {bearing:.5f}  distance {distance:.4f}",
        "inaccessible_distance": "{id}  distance {distance:.4f}",
    }.get(task, "{id}  y {y:.4f}  x {x:.4f}  m_xy {m_xy:.3f}")
    rows = [dict(zip(output.fields().names(), feature.attributes())) for feature in output.getFeatures()]
    return [line.format(**row) + ("" if row.get("status", "ok") == "ok" else f"  {row['status']}") for row in rows]
