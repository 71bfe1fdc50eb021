"""The lines of formats that serve more than one kind of instrument, split into their fields.

Start with the module of the format: `gsi`, `m5`, `rw5` or `jobxml`. The readers in `fieldbooks`, `levels` and `rovers`
call them, and decide what the fields mean. `units` turns numbers into metres and radians. This GSI block has point 12,
a direction of 100 gon in word 21, and a slope distance of 25,000 mm in word 31:

>>> from smernik.core.angles import GON
>>> from smernik.formats.records import gsi
>>> words = gsi.words_of("110001+00000012 21.322+10000000 31..00+00025000", numeric=("21", "31"), is_last=False)
>>> gsi.text_in(words, "11"), round(gsi.angle_in(words, "21") / GON, 4), gsi.length_in(words, "31")
('12', 100.0, 25.0)
"""
