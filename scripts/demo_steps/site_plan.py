"""The demo's last step: the village's site plan, from its book and the rover's second day to a picture and a DXF."""

from __future__ import annotations

from pathlib import Path

import checkout  # noqa: F401
from parts.qgis_profile import Profile
from qgis.core import QgsRectangle
from smernik.algorithms.site import draw_from_codes, terrain_model
from smernik.layers.styles import style_layer

from .geopackage import layer, sink
from .maps import draw_site_plan
from .survey import EXAMPLE

_SHOWN = QgsRectangle(-748_548, -1_104_337, -748_268, -1_104_177)
"""The green and the houses round it."""


def village_site_plan(profile: Profile, folder: Path) -> None:
    package = folder / "site_plan.gpkg"
    points, lines, contours = (f"{package}|layername={table}" for table in ("points", "lines", "contours"))

    def tables(**names: str) -> dict[str, str]:
        return {output: sink(package, table, geometry=True) for output, table in names.items()}

    files = {"FIELD_BOOK": "village.zap", "MORE_BOOKS": "site_rover.csv", "COORDINATES": "known_points.txt"}
    inputs = {name: EXAMPLE / file for name, file in files.items()}
    profile.run("smernik:compute_survey", {**inputs, **tables(OUTPUT="points")})
    drawn = tables(OUTPUT="lines", AREAS="areas", SYMBOLS="symbols")
    profile.run("smernik:draw_from_codes", {"POINTS": points, **drawn})
    ground = {"POINTS": points, "BREAKLINES": lines, "INTERVAL": 0.5}
    profile.run("smernik:terrain_model", {**ground, **tables(OUTPUT="terrain", CONTOURS="contours")})
    for_cad = {"DRAWING": folder / "site_plan.dxf", "REPORT": folder / "site_plan.html", "OUTPUT": "TEMPORARY_OUTPUT"}
    profile.run("smernik:draw_from_codes", {"POINTS": points, "CONTOURS": contours, **for_cad})

    outputs = {"symbols": draw_from_codes.SYMBOLS, "lines": draw_from_codes.OUTPUT, "areas": draw_from_codes.AREAS}
    layers = {table: layer(package, table) for table in (*outputs, "contours")}
    for table, output in {**outputs, "contours": terrain_model.CONTOURS}.items():
        style_layer(layers[table], output.fields)
    summary = ", ".join(f"{each.featureCount()} {table}" for table, each in layers.items())
    print(f"\nSite plan: the simulated village\n\n  {summary}", flush=True)
    note = "Drawn from the field codes. S-JTSK, heights in Bpv, contours every 0.5 m."
    draw_site_plan(list(layers.values()), _SHOWN, "Site plan of the village green", note, folder / "site_plan.png")
