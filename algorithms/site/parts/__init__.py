"""What the algorithms of the site plan are built from.

Start with `ground.read_ground`, which picks the points of a terrain and its break lines, by the code list that `codes`
reads. `boundary` reads the polygons that bound a terrain or a volume, and `dxf` makes the file for CAD. Here three of
the house's four pegs are chosen, with their heights in metres:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.algorithms.job.calculator.known import new_run
>>> from smernik.algorithms.site.parts.ground import read_ground
>>> from smernik.algorithms.site.terrain_model import TerrainModel
>>> pegs = str(Path(smernik.__file__).parent / "examples/village/house_pegs.csv")
>>> read_ground(new_run(TerrainModel().relabelled(), {"POINTS": pegs, "ONLY": "2001-2003"})).points.z.tolist()
[400.788, 401.03, 400.953]
"""
