"""Writes core/gnss/grids: the national grids in numpy's format, and the map that tells the two countries apart.

    python3 scripts/convert_grids.py FOLDER_WITH_THE_GEOTIFFS /usr/share/qgis/resources/data/world_map.gpkg

The GeoTIFFs are those that PROJ distributes. The second file comes with QGIS, and holds Natural Earth's countries.
"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr, osr

TARGET = Path(__file__).resolve().parent.parent / "core" / "gnss" / "grids"
GRIDS = (
    "cz_cuzk_CR-2005",
    "cz_cuzk_table_-y-x_3_v1710",
    "sk_gku_JTSK03_to_JTSK",
    "sk_gku_Slovakia_ETRS89h_to_Baltic1957",
)
WEST, NORTH, STEP, COLUMNS, ROWS = 11.9, 51.2, 0.004, 2720, 900
CLOSE, NEAR = 2_500, 5_000
"""Metres. Natural Earth's line is up to 1.4 km off on the common border, and up to 3.2 km on the others."""


def convert(source: Path) -> None:
    raster = gdal.Open(str(source))
    values = raster.ReadAsArray().reshape(raster.RasterCount, raster.RasterYSize, raster.RasterXSize)
    values[values == raster.GetRasterBand(1).GetNoDataValue()] = np.nan
    west, east_step, _, north, _, north_step = raster.GetGeoTransform()
    save(source.stem, values, (west + east_step / 2, north + north_step / 2), (east_step, north_step))


def save(name: str, values: Any, first_node: tuple[float, float], step: tuple[float, float]) -> None:
    np.savez_compressed(TARGET / f"{name}.npz", values=values, first_node=first_node, step=step)


def reference_system(code: int) -> Any:
    system = osr.SpatialReference()
    system.ImportFromEPSG(code)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def within(world: Path, country: str, metres: float) -> Any:
    """For each node of the map, whether it lies so near the country."""
    degrees, source = reference_system(4326), ogr.Open(str(world))
    countries = source.GetLayerByName("countries")
    countries.SetAttributeFilter(f"iso_a2 = '{country}'")
    feature = countries.GetNextFeature()
    outline = feature.GetGeometryRef().Clone()
    outline.AssignSpatialReference(degrees)
    outline.TransformTo(reference_system(3035))
    outline = outline.Buffer(metres)
    outline.TransformTo(degrees)

    store = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = store.CreateLayer("outline", degrees)
    buffered = ogr.Feature(layer.GetLayerDefn())
    buffered.SetGeometry(outline)
    layer.CreateFeature(buffered)
    raster = gdal.GetDriverByName("MEM").Create("", COLUMNS, ROWS)
    raster.SetGeoTransform((WEST, STEP, 0, NORTH, 0, -STEP))
    raster.SetSpatialRef(degrees)
    gdal.RasterizeLayer(raster, [1], layer, burn_values=[1])
    return raster.ReadAsArray()


def map_countries(world: Path) -> None:
    """1 is Czechia, 2 Slovakia, 3 either of them, and 0 neither."""
    close, near = (within(world, "CZ", metres) + 2 * within(world, "SK", metres) for metres in (CLOSE, NEAR))
    save("countries", np.where(close > 0, close, near)[None], (WEST + STEP / 2, NORTH - STEP / 2), (STEP, -STEP))


def main(folder: str, world: str) -> None:
    gdal.UseExceptions()
    for name in GRIDS:
        convert(Path(folder) / f"{name}.tif")
    map_countries(Path(world))


if __name__ == "__main__":
    main(*sys.argv[1:])
