"""The cadastral map as QGIS geometries.

Start with `parcels.parcel_shapes`, which makes polygons of an export's parcels, as `faces` does of a plan's pieces.
`soil` lays the soil units over such a piece, and `checking` lays a written proposal over the export. The village's
building plot st. 1 has its recorded area of 163 m²:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.core.files import unwatched
>>> from smernik.formats.vfk.export import read_export
>>> from smernik.formats.vfk.parcels import parcels_of_map
>>> from smernik.layers.axes import usual_sjtsk
>>> from smernik.layers.cadastre.parcels import parcel_shapes
>>> village = read_export(Path(smernik.__file__).parent / "examples/village/map.vfk").map
>>> parcels = parcels_of_map(village.parcels, village.labels, village.units)
>>> rows, shapes = parcel_shapes(parcels, usual_sjtsk(), unwatched)
>>> [round(shape.area()) for name, shape in zip(parcels.ids[rows], shapes.between(0, len(rows))) if name == "st. 1"]
[163]
"""
