"""The algorithms between ETRS89 and S-JTSK, and from a rover's file to points.

Start with `import_gnss`, which reads a rover's occupations and gives one checked point for each number. `etrs_to_sjtsk`
and `sjtsk_to_etrs` transform a table or a whole layer. The village's rover stood twice on 5008, at Y 748552.277 and
748552.283 m:

>>> from pathlib import Path
>>> import processing, smernik
>>> rover = str(Path(smernik.__file__).parent / "examples/village/control_rover.csv")
>>> points = processing.run("smernik:import_gnss", {"INPUT": rover, "OUTPUT": "memory:"})["OUTPUT"]
>>> [(point["count"], round(point["y"], 3)) for point in points.getFeatures() if point["id"] == "5008"]
[(2, 748552.28)]
"""
