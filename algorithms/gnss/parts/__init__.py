"""What the GNSS algorithms are built from.

Start with `rover_files`: `recorded_occupations` reads the files of rovers, and `placed_occupations` takes their rows
into the plane of the survey. `whole_layer` carries a layer of any geometry through a transformation. The village's
rover stood on three points, twice on each:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.algorithms.gnss.import_gnss import ImportGnss
>>> from smernik.algorithms.gnss.parts.rover_files import recorded_occupations
>>> from smernik.algorithms.job.calculator.known import new_run
>>> rover = Path(smernik.__file__).parent / "examples/village/control_rover.csv"
>>> recorded_occupations(new_run(ImportGnss().relabelled(), {}), [rover]).id.tolist()
['4007', '5008', '5009', '4007', '5008', '5009']
"""
