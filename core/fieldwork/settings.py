"""What a computation from the field is told besides its data."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import Any

import numpy as np

from ..arrays import Floats
from ..limits import DEFAULTS, Limit, Limits, Source
from ..precision import Precision
from .scale import ScaleRule

_CUSTOMARY = (Source.SMERNIK, Source.CUSTOMARY, Source.UNCONFIRMED)


class LimitSet(Enum):
    """The sources whose limits apply. Smernik's own tests of consistency always do."""

    CZECH = (*_CUSTOMARY, Source.CZECH_CADASTRE, Source.CZECH_SURVEY)
    SLOVAK = (*_CUSTOMARY, Source.SLOVAK_CADASTRE)
    NONE = (Source.SMERNIK,)


@dataclass(frozen=True)
class Rules:
    """The limits of one set. It remembers which were asked for, so that a protocol can list them."""

    limit_set: LimitSet = LimitSet.CZECH
    limits: Limits = field(default_factory=Limits)
    _asked: dict[str, None] = field(default_factory=dict, compare=False, repr=False)

    def get(self, key: str) -> Limit | None:
        if DEFAULTS[key].source not in self.limit_set.value:
            return None
        self._asked[key] = None
        return self.limits[key]

    def at(self, key: str, *variables: Any) -> Floats:
        """As `Limit.at`, but NaN, which nothing exceeds, for a limit outside the set."""
        limit = self.get(key)
        return limit.at(*variables) if limit else np.full(np.broadcast_shapes(*map(np.shape, variables)), np.nan)

    def position_difference(self) -> float:
        """How far apart two determinations of a detail point may be: u_p of quality code 3, or the Slovak Δp."""
        czech = self.at("cz_position", self.at("cz_coordinate", self.at("cz_code_3")))
        return float(np.fmin(czech, self.at("sk_check")))

    def mean_error(self, *, control: bool) -> float:
        """The greatest m_xy of a station or other control point, or of a detail point."""
        keys = ("cz_control", "sk_auxiliary") if control else ("cz_code_3", "sk_point")
        return float(np.fmin(*map(self.at, keys)))

    def used(self) -> list[Limit]:
        return [self.limits[key] for key in self._asked]


@dataclass(frozen=True)
class FieldSettings:
    precision: Precision = field(default_factory=Precision)
    rules: Rules = field(default_factory=Rules)
    scale: ScaleRule = field(default_factory=ScaleRule)
    zero_is_a_height: bool = False
    """Field books write a target height of 0 for "no height wanted". This takes it as a real one."""
    circle_reads_bearings: bool = False
    """The polar method then takes the directions of a setup that nothing orients as bearings."""
    centring: float = 0.0
    """Metres: the sigma of placing the instrument or the target over its point."""
    known_error: float = 0.05
    """Metres: the largest mean error that a known point may have with no mistake in it."""
    least_mistake: float = 0.02
    """Metres. A smaller error is no finding, however sure it is."""
