"""What the computations from the field read: books, known points and corrections.

Start with `survey`, whose `BOOKS`, `KNOWN` and `LEVELLING` are each read once, when a run first asks for them. `books`
corrects and joins the field books, and `known` gathers the known points. An algorithm that takes only an observation
table reads it with `observations`. The village's book opens with a sight of 308.645 m:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.algorithms.fieldwork.reading.survey import BOOKS
>>> from smernik.algorithms.job.calculator.known import new_run
>>> from smernik.algorithms.network.compute_survey import ComputeSurvey
>>> book = str(Path(smernik.__file__).parent / "examples/village/village.zap")
>>> sightings = new_run(ComputeSurvey().relabelled(), {"FIELD_BOOK": book})[BOOKS].observations
>>> sightings.station[0], sightings.target[0], float(sightings.slope_dist[0])
('4001', '4003', 308.645)
"""
