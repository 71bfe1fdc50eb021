"""The hypotheses that are tried. To add one, write a `Mistake`, and list here the function that proposes it."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ..fitting.fit import Fit
from .distances import shared_errors
from .known_points import wrong_known_points
from .mistake import Mistake
from .number_proposals import other_known_points, other_places, swapped_numbers
from .occupations import shifted_occupations, wrong_occupations
from .readings import wrong_readings
from .setups import changes_during_setups, wrong_instrument_heights

Proposer = Callable[[Fit], Iterator[Mistake]]
_OF_KNOWN_POINTS = (wrong_known_points, wrong_occupations, shifted_occupations)
IN_PLANE: tuple[Proposer, ...] = (
    *_OF_KNOWN_POINTS,
    other_places,
    other_known_points,
    swapped_numbers,
    changes_during_setups,
    wrong_readings,
)
IN_HEIGHT: tuple[Proposer, ...] = (*_OF_KNOWN_POINTS, wrong_instrument_heights, changes_during_setups, wrong_readings)
OF_THE_WHOLE_PLANE: tuple[Proposer, ...] = (shared_errors,)
"""These are tried even where no one sighting stands out."""
