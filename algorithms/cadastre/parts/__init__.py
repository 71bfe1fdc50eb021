"""The inputs, layers and papers of the tasks on the cadastral map.

Start with `map_input.MAP`, the parameter that gives an export from a file or from the job. `plan_inputs` and
`staking_inputs` read what the surveyor adds to it, and `plan_papers` makes a plan's papers. `map_layers` draws the map
for a job, here with the 1796 m² of the village's garden 101/1:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.algorithms.cadastre.parts.map_layers import MAP_LAYERS
>>> from smernik.formats.vfk.export import read_export
>>> export = read_export(Path(smernik.__file__).parent / "examples/village/map.vfk")
>>> parcels = MAP_LAYERS["parcels"].draw(export.map).columns
>>> parcels["recorded"][parcels["id"] == "101/1"].tolist()
[1796.0]
"""
