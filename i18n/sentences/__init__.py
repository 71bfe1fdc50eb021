"""The English sentence of every problem code.

Each module here and below holds the `SENTENCES` of one subject, and this one gathers them all, so a new module needs no
listing. `i18n.describe` looks a problem's code up in them, translates the sentence, and fills in its values. A value
marked `:m` is in metres, and one marked `:angle` is in radians and is shown in the user's unit:

>>> from smernik.core.angles import GON
>>> from smernik.i18n import tr
>>> from smernik.i18n.sentences import SENTENCES
>>> tr(SENTENCES["flat_intersection"], angle=10 * GON, low=30 * GON, high=170 * GON)
'The intersection angle 10.0000 gon is outside 30.0000 gon to 170.0000 gon. Check the point from another pair.'
"""

from __future__ import annotations

from importlib import import_module
from pkgutil import walk_packages

SENTENCES: dict[str, str] = {
    code: sentence
    for module in walk_packages(__path__, f"{__name__}.")
    if not module.ispkg
    for code, sentence in import_module(module.name).SENTENCES.items()
}
