"""What a computation from the field is told besides its data."""

from __future__ import annotations

from dataclasses import astuple, dataclass, field
from enum import Enum
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..levelling.book import LevelSettings
from ..limits import DEFAULTS, Limit, Limits, Source
from ..point_field.standards import CZECH_CODES, STN_CLASSES, Standard
from ..precision import Precision
from ..reading.gate import System, sjtsk_system
from .scale import ScaleRule

_CUSTOMARY = (Source.SMERNIK, Source.CUSTOMARY, Source.UNCONFIRMED)


class LimitSet(Enum):
    """The sources whose limits apply. Smernik's own tests of consistency always do."""

    CZECH = (*_CUSTOMARY, Source.CZECH_CADASTRE, Source.CZECH_SURVEY)
    SLOVAK = (*_CUSTOMARY, Source.SLOVAK_CADASTRE)
    NONE = (Source.SMERNIK,)


@dataclass(frozen=True)
class Rules:
    """The limits of one set. It remembers which have had a value to test, so that a protocol can list them."""

    limit_set: LimitSet = LimitSet.CZECH
    limits: Limits = field(default_factory=Limits)
    _applied: dict[str, None] = field(default_factory=dict, compare=False, repr=False)

    def get(self, key: str, tested: Any = 0.0) -> Limit | None:
        """`tested` is what will be compared with it. With nothing but NaN there, it does not count as applied."""
        if DEFAULTS[key].source not in self.limit_set.value:
            return None
        if np.isfinite(tested).any():
            self._applied[key] = None
        return self.limits[key]

    def at(self, key: str, *variables: Any, tested: Any = None) -> Floats:
        """As `Limit.at`, but NaN, which nothing exceeds, for a limit outside the set."""
        limit = self.get(key, (variables or (0.0,))[0] if tested is None else tested)
        return limit.at(*variables) if limit else np.full(np.broadcast_shapes(*map(np.shape, variables)), np.nan)

    def position_difference(self, tested: Any = np.nan) -> float:
        """How far apart two determinations of a detail point may be: u_p of quality code 3, or the Slovak Δp."""
        at = partial(self.at, tested=tested)
        return float(np.fmin(at("cz_position", at("cz_coordinate", at("cz_code_3"))), at("sk_check")))

    def mean_error(self, tested: Any, *, control: bool) -> float:
        """The greatest m_xy of a station or other control point, or of a detail point."""
        keys = ("cz_control", "sk_auxiliary") if control else ("cz_code_3", "sk_point")
        return float(np.fmin(*(self.at(key, tested=tested) for key in keys)))

    def or_gross(self, limit: Any, tested: Any) -> Floats:
        """Where the set has no limit, or a looser one, that of a gross difference holds."""
        is_looser = ~(np.asarray(limit) <= self.limits["gross_difference"].value)
        return np.fmin(limit, self.at("gross_difference", tested=np.where(is_looser, tested, np.nan)))

    def used(self) -> list[Limit]:
        return [self.limits[key] for key in self._applied]


class BookRows(NamedTuple):
    """One of several books that are computed together. Its rows run from `first_row` to the next book's."""

    name: str
    first_row: int
    precision: Precision | None = None
    """Of its instrument, where that is not the usual one."""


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
    is_local: bool = False
    """The one known point is the first station, and the zero of its circle is the direction of +X."""
    books: tuple[BookRows, ...] = (BookRows("", 0),)
    levelling: LevelSettings = field(default_factory=lambda: LevelSettings(Limits()))
    system: System | None = None
    """Where points can lie. None is S-JTSK if the distances get its scale, and else anywhere."""
    standard: Standard | None = None
    """Of the accuracy classes. None is that of the country whose limits hold."""

    @property
    def bounds(self) -> System:
        return self.system or (sjtsk_system("S-JTSK", self.scale.krovak_offset or 0) if self.scale.bends else System())

    @property
    def classes(self) -> Standard:
        return self.standard or (CZECH_CODES if self.rules.limit_set is LimitSet.CZECH else STN_CLASSES)

    def book_of(self, rows: Indices) -> Indices:
        """Returns the book that each of some recorded rows is in."""
        return np.searchsorted([book.first_row for book in self.books], rows, side="right") - 1

    def precision_of(self, rows: Indices) -> Precision:
        """Returns that of some recorded rows. Its values are arrays where the books have instruments of their own."""
        if not any(book.precision for book in self.books):
            return self.precision
        by_book = np.array([astuple(book.precision or self.precision) for book in self.books])
        return Precision(*by_book[self.book_of(rows)].T)
