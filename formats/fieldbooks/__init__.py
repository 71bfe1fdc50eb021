r"""Field books of total stations.

Start with `detect.read_field_book`, which tells the format from the content. It hands the lines to one of the `readers`
or to `table`, and returns a `book.FieldBook` in metres and radians. This table is in degrees, so its direction of 90 is
100 gon:

>>> from smernik.core.angles import GON, AngleUnit
>>> from smernik.formats.fieldbooks.detect import read_field_book
>>> sightings = read_field_book("station,target,direction,distance\n501,1,90,25\n", AngleUnit.DEGREES).observations
>>> (sightings.direction / GON).round(4).tolist(), sightings.distance.tolist()
([100.0], [25.0])
"""
