"""The inputs of levelling, on its own and beside a total station's sightings.

Start with `reading`, which reads the files of levels and the kind of levelling. `beside` joins such books with the
levelled rows of an observation table. `benchmarks.BENCHMARKS` gives the known heights in metres, which need no
position:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.algorithms.job.calculator.known import new_run
>>> from smernik.algorithms.levelling.levelling import Levelling
>>> from smernik.algorithms.levelling.parts.benchmarks import BENCHMARKS
>>> known = str(Path(smernik.__file__).parent / "examples/village/known_points.txt")
>>> benchmarks = new_run(Levelling().relabelled(), {"POINTS": known})[BENCHMARKS]
>>> benchmarks.ids[:2].tolist(), benchmarks.z[:2].tolist()
(['4001', '4002'], [395.71, 404.53])
"""
