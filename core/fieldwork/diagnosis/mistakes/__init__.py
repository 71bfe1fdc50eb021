"""The mistakes that surveyors make, each as a hypothesis.

Start with `mistake.Mistake`. Each subclass says how rare it is, gives the figure as it would be with the mistake
`undone`, and names its findings. `catalogue` lists the functions that propose them to the search. Here 50 m is booked
as horizontal on a sight that rises 3 in 5 (a zenith angle of 0.9273 radians), and if it was really the slope distance,
40 m is left:

>>> from smernik.core.fieldwork.diagnosis.figure import plane_figure
>>> from smernik.core.fieldwork.diagnosis.mistakes.distances import WrongKind
>>> from smernik.core.fieldwork.jobs.job import diagnosed
>>> from smernik.core.fieldwork.observations import DistanceKind, Observations
>>> from smernik.core.fieldwork.settings import FieldSettings
>>> from smernik.core.points import PointSet
>>> rows = Observations.from_columns({"station": ["501"], "target": ["1"], "zenith": [0.9273], "distance": [50]})
>>> known = PointSet(["501"], [[748000, 1104000]])
>>> book = diagnosed(rows, known, None, FieldSettings(), lambda share: None, leaves_out=False)
>>> undone = WrongKind(book=0, real=DistanceKind.SLOPE).undone(plane_figure(book.diagnosis.context))
>>> [round(distance, 1) for direction, distance in undone.values.tolist()]
[40.0]
"""
