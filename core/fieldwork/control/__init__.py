r"""A field book as a network, and the adjustment of its control.

Start with `adjusting.adjust_control`. It takes the sightings that `selection` has chosen, has `networks` turn them into
measurements, and adjusts the positions and the heights apart. `rover` adds a rover's points to the known ones, and
`levelled` adds levelled height differences. Here the known point 502 and the station 4001 are control, and point 1 is a
side shot:

>>> from smernik.core.fieldwork.control.selection import control_sightings
>>> from smernik.core.fieldwork.reduction import reduce_observations
>>> from smernik.core.fieldwork.settings import FieldSettings
>>> from smernik.core.points import PointSet
>>> from smernik.core.problems import RowNotes
>>> from smernik.formats.fieldbooks.detect import read_field_book
>>> known = PointSet(["501", "502"], [[748000, 1104000], [748000, 1104100]])
>>> text = "station,target,direction,distance\n501,502,0,100\n501,4001,100,50\n4001,501,0,50\n4001,1,100,25\n"
>>> survey = reduce_observations(read_field_book(text).observations, known, RowNotes(4), FieldSettings())
>>> survey.ids[survey.sightings.target[control_sightings(survey)]].tolist()
['502', '4001', '501']
"""
