"""The inputs of the office tasks: parcels, the targets of a stake-out, and what a transformation takes.

Start with `cadastre.Parcels`, the parameter that reads parcels as polygons or by the numbers of their corners. It asks
`map_parcels` for those that are named by their parcel number alone. `transform_points_common` matches the common points
of a transformation, here with the house's peg 2003 left out:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.algorithms.job.calculator.known import new_run
>>> from smernik.algorithms.office.parts.transform_points_common import common_points
>>> from smernik.algorithms.office.transform_points import SOURCE, TARGET, TransformPoints
>>> village = Path(smernik.__file__).parent / "examples/village"
>>> inputs = {SOURCE.name: str(village / "house.txt"), TARGET.name: str(village / "house_pegs.csv")}
>>> run = new_run(TransformPoints().relabelled(), inputs)
>>> common = common_points(run, run[SOURCE], run[TARGET], excluded="2003")
>>> common.ids[common.used].tolist()
['2001', '2002', '2004']
"""
