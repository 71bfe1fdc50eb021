"""The readers of the total stations' own formats, a module for each.

Each has a `NAME`, `recognises(lines)` and `read(lines, recorder)`, and gives the recorder its setups and sightings in
metres and radians. `fieldbooks.detect` lists the readers, and takes the first that recognises a file. This Topcon file
is in metres and gon, and has a slope distance of 25 m from 501 to point 1:

>>> from smernik.formats.fieldbooks.book import Recorder
>>> from smernik.formats.fieldbooks.readers import gts7
>>> lines, recorder = ["UNITS M,G", "STN 501,1.500,", "SS 1,1.300,", "SD 50.0000,100.0000,25.000"], Recorder()
>>> gts7.read(lines, recorder)
>>> sightings = recorder.finish(gts7.NAME).observations
>>> gts7.recognises(lines), sightings.station.tolist(), sightings.target.tolist(), sightings.slope_dist.tolist()
(True, ['501'], ['1'], [25.0])
"""
