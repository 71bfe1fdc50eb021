"""The national transformations against PROJ and against what QGIS alone costs. See docs/benchmarks.md."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np
import pyproj
from harness import Check, Comparison, main
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsGeometry,
    QgsProcessingUtils,
)
from qgis.PyQt.QtCore import QVariant
from qgis_session import Session, write_table
from smernik.core.gnss.grid import grid
from smernik.core.gnss.national import etrs_to_sjtsk
from smernik.core.table import Kind
from smernik.layers.sink import new_field

AREAS = {"Czechia": ((49.3, 13.5), (50.1, 16.3)), "Slovakia": ((48.6, 18.3), (49.1, 21.8))}
GRIDS = {
    "Czechia": ("cz_cuzk_CR-2005", "cz_cuzk_table_-y-x_3_v1710"),
    "Slovakia": ("sk_gku_Slovakia_ETRS89h_to_Baltic1957", "sk_gku_JTSK03_to_JTSK"),
}
_KROVAK = "+lat_0=49.5 +lon_0=24.8333333333333 +alpha=30.2881397527778 +k=0.9999 +ellps=bessel"
PIPELINES = {
    "Czechia": "+step +proj=push +v_3 +step +proj=cart +ellps=GRS80 +step +proj=helmert +x=-572.203 +y=-85.328 "
    "+z=-461.934 +rx=4.97311727 +ry=1.52900087 +rz=5.24832714 +s=-3.5393 +convention=coordinate_frame "
    f"+step +inv +proj=cart +ellps=bessel +step +proj=pop +v_3 +step +proj=mod_krovak {_KROVAK} +x_0=5000000 "
    "+y_0=5000000 +step +inv +proj=gridshift +grids={shifts}",
    "Slovakia": "+step +proj=push +v_3 +step +proj=set +v_3=0 +step +proj=cart +ellps=GRS80 +step +proj=helmert "
    "+x=-485.014055 +y=-169.473618 +z=-483.842943 +rx=7.78625453 +ry=4.39770887 +rz=4.10248899 +exact "
    "+convention=coordinate_frame +step +inv +proj=cart +ellps=bessel +step +proj=pop +v_3 "
    f"+step +proj=hgridshift +grids={{shifts}} +step +proj=krovak {_KROVAK}",
}
_HAS_MODIFIED_KROVAK = tuple(map(int, pyproj.proj_version_str.split(".")[:2])) >= (9, 4)
_BANDS = {
    "cz_cuzk_table_-y-x_3_v1710": ("easting_offset", "northing_offset"),
    "sk_gku_JTSK03_to_JTSK": ("latitude_offset", "longitude_offset"),
}


def places(country: str, rows: int) -> tuple[Any, Any, Any]:
    generator = np.random.default_rng(1)
    lat, lon = generator.uniform(*AREAS[country], (rows, 2)).T.copy()
    return lat, lon, generator.uniform(200, 1200, rows)


def write_grids(_rows: int, folder: Path) -> None:
    """As the GeoTIFFs that PROJ reads."""
    for name in (*GRIDS["Czechia"], *GRIDS["Slovakia"]):
        own, is_plane = grid(name), "table" in name
        bands, rows, columns = own.values.shape
        raster = gdal.GetDriverByName("GTiff").Create(
            str(folder / f"{name}.tif"), columns, rows, bands, gdal.GDT_Float32
        )
        (west, north), (east_step, north_step) = own.first_node - own.step / 2, own.step
        raster.SetGeoTransform((west, east_step, 0, north, 0, north_step))
        raster.SetProjection("EPSG:5514" if is_plane else "EPSG:4258")
        kind = "HORIZONTAL_OFFSET" if bands > 1 else "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL"
        raster.SetMetadata({"TYPE": kind, **({"interpolation_method": "biquadratic"} if is_plane else {})})
        for number, description in enumerate(_BANDS.get(name, ("geoid_undulation",)), 1):
            band = raster.GetRasterBand(number)
            band.WriteArray(np.nan_to_num(own.values[number - 1]))
            band.SetDescription(description)
            band.SetUnitType("arc-second" if bands > 1 and not is_plane else "metre")
            band.SetMetadata({"constant_offset": "-5000000"} if is_plane else {})


def means(*columns: Any) -> str:
    return " ".join(f"{abs(column.mean()):.2f}" for column in columns)


def core(country: str, rows: int, _folder: Path) -> Callable[[], str]:
    lat, lon, h = places(country, rows)

    def transform() -> str:
        result = etrs_to_sjtsk(np.radians(lat), np.radians(lon), h)
        return means(*result.yx.T, result.z)

    return transform


def proj(country: str, rows: int, folder: Path) -> Callable[[], str]:
    (lat, lon, h), (geoid, shifts) = places(country, rows), (folder / f"{name}.tif" for name in GRIDS[country])
    steps = f"+step +proj=vgridshift +grids={geoid} +multiplier=-1 {PIPELINES[country].format(shifts=shifts)}"
    pipeline = pyproj.Transformer.from_pipeline(
        f"+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad {steps}"
    )
    return lambda: means(*pipeline.transform(lon, lat, h))


def write_layer(rows: int, folder: Path) -> None:
    lat, lon, h = (column.tolist() for column in places("Czechia", rows))
    write_table(folder, "input", {"id": list(map(str, range(rows))), "h": h, "east": lon, "north": lat}, "EPSG:4258")


def on_a_layer(output: str, _rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    parameters = {"INPUT": session.layer("input"), **({"OUTPUT": str(folder / output)} if output else {})}
    return lambda: session.run("smernik:etrs_to_sjtsk", **parameters).featureCount()


def qgis_alone(output: str, _rows: int, folder: Path) -> Callable[[], int]:
    """Only the calls that Python must make: each point and height in, and a point with five ready values out."""
    session, ready = Session(folder), QgsGeometry()
    source, values = session.layer("input"), (703011.898, 1058147.296, 55.562, QVariant("ok"), QVariant(""))
    fields, first, height = source.fields(), source.fields().count(), source.fields().indexOf("h")
    for name in ("y", "x", "z", "status", "note"):
        fields.append(new_field(name, Kind.LENGTH if name in "yxz" else Kind.TEXT))

    def loop() -> int:
        destination, crs = str(folder / output) if output else "memory:", QgsCoordinateReferenceSystem("EPSG:5514")
        sink, written = QgsProcessingUtils.createFeatureSink(
            destination, session.context, fields, source.wkbType(), crs
        )
        features = list(source.getFeatures())
        for feature in features:
            wkb, _height = feature.geometry().asWkb(), feature[height]
            ready.fromWkb(wkb)
            feature.setGeometry(ready)
            feature.resizeAttributes(first + len(values))
        for place, value in enumerate(values, first):
            deque(map(QgsFeature.setAttribute, features, repeat(place), repeat(value)), maxlen=0)
        sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert)
        del sink
        return int(QgsProcessingUtils.mapLayerFromString(written, session.context).featureCount())

    return loop


CHECKS: list[Check] = [
    *(
        Comparison(
            f"core, {country}", 1_000_000, write_grids, partial(core, country), partial(proj, country), "PROJ", 1
        )
        for country in AREAS
        if _HAS_MODIFIED_KROVAK or country == "Slovakia"
    ),
    *(
        Comparison(
            f"etrs_to_sjtsk, {name}",
            100_000,
            write_layer,
            partial(on_a_layer, output),
            partial(qgis_alone, output),
            "QGIS's calls alone",
            1.4,
        )
        for name, output in (("to a temporary layer", ""), ("to a GeoPackage", "output.gpkg"))
    ),
]

if __name__ == "__main__":
    main(CHECKS)
