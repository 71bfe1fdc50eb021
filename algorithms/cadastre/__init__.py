"""The algorithms that work on an export of the Czech cadastral map (VFK).

Start with `import_vfk`, which reads the export's points and parcels into layers. `geometric_plan` lays new boundaries
over that map, and `boundary_stake_out` stakes out those that it has. The village's garden 101/1 has a recorded area of
1796 m²:

>>> from pathlib import Path
>>> import processing, smernik
>>> export = str(Path(smernik.__file__).parent / "examples/village/map.vfk")
>>> layers = processing.run("smernik:import_vfk", {"INPUT": export, "OUTPUT": "memory:", "PARCELS": "memory:"})
>>> [round(parcel["recorded"]) for parcel in layers["PARCELS"].getFeatures() if parcel["id"] == "101/1"]
[1796]
"""
