"""The parameters of a division of parcels.

`settings.read_shares` reads the areas of the parts or their number, and `settings.read_cuts` the bearing or the pivot
of the cuts. Both return what `core.parcels.division.divide` takes. Of a parcel of 1000 m², the last part is what the
typed areas leave:

>>> from smernik.algorithms.job.calculator.known import new_run
>>> from smernik.algorithms.parcels.divide_parcel import DivideParcel
>>> from smernik.algorithms.parcels.parts.settings import read_shares
>>> read_shares(new_run(DivideParcel().relabelled(), {"AREAS": "400; 250,5"})).of(1000)
[400.0, 250.5, 349.5]
"""
