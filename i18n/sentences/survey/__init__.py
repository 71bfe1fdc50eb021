"""The sentences about measurements, and what is computed from them.

Start with `fieldwork`, which has the `SENTENCES` of the observations and the polar method, by their codes. `findings`
words the mistakes that the diagnosis finds, and methods such as `traverse`, `network` and `levelling` have a module
each:

>>> from smernik.i18n import tr
>>> from smernik.i18n.sentences.survey.traverse import SENTENCES
>>> tr(SENTENCES["angle_not_measured"], id="4001", first="501", second="4002")
'No setup on 4001 has directions to both 501 and 4002. Add the missing one.'
"""
