"""The sentences of the tasks at the desk.

Each module holds the `SENTENCES` of one task or of a few kindred ones, by the codes that their solvers in `core`
report. Those of check distances and of areas are in `cadastre`. Lengths are metres:

>>> from smernik.i18n import tr
>>> from smernik.i18n.sentences.office.cadastre import SENTENCES
>>> tr(SENTENCES["length_past_limit"], diff=0.5, limit=0.3)
'The difference is 0.500 m, past the limit of 0.300 m. Measure the length again, and check both points.'
"""
