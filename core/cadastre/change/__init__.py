"""From new boundaries and the numbers of parcels to a geometric plan.

Start with `making.make_plan`. It takes the boundaries that a `point_numbers.PointBook` has read, and a `request.Naming`
for each piece that the surveyor names. `joining` and `splitting` fit the boundaries into the old map, `new_state`
gathers the faces between them into parcels, and `buildings`, `lines` and `labels` say what else changes. Here the
office has reserved no number, so a piece of parcel 11/1 provisionally gets the one after 11/2:

>>> from smernik.core.cadastre.change.parcel_numbers import ParcelNumbers
>>> from smernik.core.cadastre.map import CadastralMap, MapParcel, ParcelNumber
>>> parcels = [MapParcel(name, ParcelNumber.read(name), lines=[]) for name in ("11/1", "11/2")]
>>> numbers = ParcelNumbers(CadastralMap(points=[], lines=[], labels=[], parcels=parcels), unit="789160", record=46)
>>> new = numbers.new_number(parcels[0], is_built_on=False)
>>> str(new), [objection.code for objection in numbers.objections(new)]
('11/3', ['parcel_number_provisional'])
"""
