r"""The office tasks: areas, check distances, stake-out elements, transformations and merged lists.

Each file is one algorithm, which hands its arrays to a solver of `core.office`. Start with `parcel_area`, which takes
polygons, or a table that gives each parcel by the numbers of its corners. The village's new house measures 11 by 8 m:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> import processing, smernik
>>> house = str(Path(smernik.__file__).parent / "examples/village/house.txt")
>>> with TemporaryDirectory() as folder:
...     table = Path(folder, "parcels.csv")
...     _ = table.write_text("id,corners\nhouse,2001 2002 2003 2004\n")
...     areas = processing.run("smernik:parcel_area", {"INPUT": str(table), "POINTS": house, "OUTPUT": "memory:"})
>>> [round(parcel["area"]) for parcel in areas["OUTPUT"].getFeatures()]
[88]
"""
