"""The sentences of a job: its steps, its pegs and what it hands in.

`steps`, `pegs` and `handing` each hold the `SENTENCES` of that part of a job, by their codes. A value may be a problem
itself, which is then worded within the sentence. Lengths are metres:

>>> from smernik.core.problems import problem
>>> from smernik.i18n import tr
>>> from smernik.i18n.sentences.job.pegs import SENTENCES
>>> tr(SENTENCES["peg_off"], dp=0.05, limit=0.02, move=problem("move_north", length=0.05))
'It is 0.050 m off, and the tolerance is 0.020 m. Move it 0.050 m north.'
"""
