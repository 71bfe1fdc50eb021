"""Every limit that a result is compared with: its formula, its numbers and its source.

The plugin compares; it does not certify legal compliance.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any

import numpy as np

from .angles import GON
from .arrays import Floats, Mask
from .problems import SurveyError

_ROUNDING = 1e-8
"""A difference of coordinates in the millions is off by up to 1e-9 m, which must not carry it past a limit."""


def exceeds(value: Any, limit: Any) -> Mask:
    """A value exactly on its limit passes, and so does NaN. For a lower limit, swap the two."""
    return np.asarray(value > limit + _ROUNDING)


class Source(Enum):
    SLOVAK_POINT_FIELD = "slovak_point_field"
    SLOVAK_CADASTRE = "slovak_cadastre"
    CZECH_CADASTRE = "czech_cadastre"
    CZECH_SURVEY = "czech_survey"
    CZECH_GNSS = "czech_gnss"
    CZECH_LEVELLING = "czech_levelling"
    CUSTOMARY = "customary"
    UNCONFIRMED = "unconfirmed"
    TEXTBOOK = "textbook"
    SMERNIK = "smernik"
    USER = "user"


@dataclass(frozen=True)
class Limit:
    key: str
    formula: str
    """With `{0}`, `{1}` … where the numbers stand."""
    numbers: tuple[float, ...]
    """In the formula's units: metres, gon, per cent. NaN where there is no default."""
    source: Source
    rule: Callable[..., Any] | None = field(default=None, compare=False, repr=False)
    """The formula as a function of the numbers, and then of its variables."""
    ascending: bool = False
    """The numbers are the ends of a range."""

    @property
    def value(self) -> float:
        return self.numbers[0]

    @property
    def is_set(self) -> bool:
        return not any(map(math.isnan, self.numbers))

    @property
    def example(self) -> str:
        return " ".join(self._written())

    def at(self, *variables: Any) -> Floats:
        """The limit for arrays of the formula's variables, in the formula's unit. A constant takes their shape."""
        if not self.is_set:
            raise SurveyError("limit_not_set", key=self.key, example=self.example, formula=str(self))
        arrays = [np.asarray(variable, dtype=float) for variable in variables]
        if self.rule is None:
            (constant,) = self.numbers
            return np.full(np.broadcast_shapes(*(array.shape for array in arrays)), float(constant))
        return np.asarray(self.rule(*self.numbers, *arrays))

    def _written(self) -> list[str]:
        return [letter if math.isnan(number) else f"{number:g}" for letter, number in zip("abcd", self.numbers)]

    def __str__(self) -> str:
        return self.formula.format(*self._written())


def _times(factor: float, value: Floats) -> Floats:
    return factor * value


def _linear(constant: float, ppm: float, length: Floats) -> Floats:
    return constant + ppm * 1e-6 * length


def _root(factor: float, constant: float, value: Floats) -> Floats:
    return factor * np.sqrt(value) + constant


def _slovak_area(factor: float, constant: float, area: Floats) -> Floats:
    """The constant is taken off. Saved models hold it with either sign."""
    return factor * np.sqrt(area) - abs(constant)


def _by_count(of_few: float, most: float, of_many: float, count: Floats) -> Floats:
    return np.where(count > most, of_many, of_few)


def _length(factor: float, above: float, below: float, length: Floats) -> Floats:
    return factor * (length + above) / (length + below)


def _czech_length(factor: float, above: float, below: float, length: Floats, m_xy: Floats) -> Floats:
    return math.sqrt(2) * m_xy * _length(factor, above, below, length)


def _mean_errors(prefix: str, first: int, errors: tuple[float, ...], source: Source) -> list[Limit]:
    return [Limit(f"{prefix}_{number}", "m_xy ≤ {0} m", (error,), source) for number, error in enumerate(errors, first)]


_STN, _SLOVAK, _CZECH = Source.SLOVAK_POINT_FIELD, Source.SLOVAK_CADASTRE, Source.CZECH_CADASTRE
_SURVEY = Source.CZECH_SURVEY
_CZECH_AREAS = {4: (0.4, 4), 5: (1.2, 12), 6: (0.3, 3), 7: (0.8, 8), 8: (2, 20)}

_TABLE = (
    *_mean_errors("stn_class", 1, (0.02, 0.04, 0.06, 0.12, 0.20), _STN),
    Limit("stn_class_limit", "{0}·m_xy", (2,), _STN, _times),
    *_mean_errors("stn_order", 1, (0.040, 0.035, 0.030, 0.025, 0.015), _STN),
    Limit("stn_order_limit", "{0}·m_xy", (2.5,), _STN, _times),
    Limit("stn_share_under", "≈ {0} %", (67,), _STN),
    Limit("stn_share_past", "≤ {0} %", (5,), _STN),
    Limit("spacing_linear", "{0}–{1} m", (120, 150), _STN, ascending=True),
    Limit("spacing_built_up", "{0}–{1} m", (150, 300), _STN, ascending=True),
    Limit("spacing_open", "≈ {0} m", (500,), _STN),
    Limit("density", "≥ {0}/km²", (1,), _STN),
    Limit("numbering", "{0}–{1}", (501, 5000), _STN, ascending=True),
    Limit("sk_point", "m_xy ≤ {0} m", (0.08,), _SLOVAK),
    Limit("sk_auxiliary", "m_xy ≤ {0} m", (0.04,), _SLOVAK),
    Limit("sk_length", "u_d = {0}·(d + {1})/(d + {2}) m", (0.12, 12, 20), _SLOVAK, _length),
    Limit("sk_length_limit", "{0}·u_d", (2,), _SLOVAK, _times),
    Limit("sk_length_share", "≥ {0} %", (60,), _SLOVAK),
    Limit("sk_check", "Δp ≤ {0} m", (0.14,), _SLOVAK),
    Limit("sk_check_count", "n ≥ {0}", (100,), _SLOVAK),
    Limit("sk_check_error", "s_xy ≤ {0} m (n ≤ {1}), {2} m (n > {1})", (0.09, 300, 0.08), _SLOVAK, _by_count),
    Limit("sk_identical", "Δp ≤ {0} m", (0.24,), _SLOVAK),
    Limit("sk_area", "{0}·√P − abs({1}) m²", (math.nan, math.nan), _SLOVAK, _slovak_area),
    *_mean_errors("cz_code", 3, (0.14, 0.26, 0.50, 0.21, 0.50, 1.00), _CZECH),
    Limit("cz_control", "m_xy ≤ {0} m", (0.06,), _CZECH),
    Limit("cz_coordinate", "u_xy = {0}·m_xy", (2,), _CZECH, _times),
    Limit("cz_position", "u_p = √{0}·u_xy", (2,), _CZECH, lambda square, u_xy: math.sqrt(square) * u_xy),
    Limit("cz_length", "m_d = {0}·√2·m_xy·(d + {1})/(d + {2})", (1, 12, 20), _CZECH, _czech_length),
    Limit("cz_length_limit", "u_d = {0}·m_d", (2,), _CZECH, _times),
    Limit("cz_set_size", "n > {0}", (20,), _CZECH),
    Limit("cz_length_share", "≥ {0} %", (60,), _CZECH),
    Limit("cz_coordinate_share", "≥ {0} %", (40,), _CZECH),
    Limit("cz_area_3", "{0} m²", (2,), _CZECH),
    *(Limit(f"cz_area_{code}", "{0}·√P + {1} m²", numbers, _CZECH, _root) for code, numbers in _CZECH_AREAS.items()),
    Limit("intersection_angle", "{0}–{1} gon", (30, 170), _SURVEY, ascending=True),
    Limit("orientation_count", "n ≥ {0}", (2,), _SURVEY),
    Limit("traverse_length", "Σd ≤ {0} m", (2000,), _SURVEY),
    Limit("open_traverse_length", "Σd ≤ {0} m", (250,), _SURVEY),
    Limit("open_traverse_breaks", "n ≤ {0}", (2,), _SURVEY),
    Limit("polar_length", "d ≤ {0} m", (1000,), _SURVEY),
    Limit("polar_ratio", "d ≤ {0}·max(d_o)", (1,), _SURVEY, _times),
    Limit("line_extension", "≤ d/{0}", (3,), _SURVEY, lambda parts, line: line / parts if parts else line + math.inf),
    Limit("offset_length", "≤ {0} m", (30,), _SURVEY),
    Limit("offset_ratio", "≤ {0}·d", (0.75,), _SURVEY, _times),
    Limit("polar_offset_length", "≤ {0} m", (30,), _SURVEY),
    Limit("polar_offset_ratio", "≤ {0}·d", (0.5,), _SURVEY, _times),
    Limit("gnss_records", "n ≥ {0}", (5,), Source.CZECH_GNSS),
    Limit("gnss_window", "abs(Δt − k·23.93 h) ≥ {0} h; {1} h (DOP > {2})", (1, 3, 7), Source.CZECH_GNSS),
    *(
        Limit(f"level_order_{order}", "{1} + {0}·√R mm", (factor, 2), Source.CZECH_LEVELLING, _root)
        for order, factor in enumerate((1.50, 2.25, 3.00, 5.00), 1)
    ),
    Limit("level_monumented", "{0}·√R mm", (20,), Source.CZECH_LEVELLING, lambda factor, km: factor * np.sqrt(km)),
    Limit("level_technical", "{0}·√R mm", (40,), Source.UNCONFIRMED, lambda factor, km: factor * np.sqrt(km)),
    Limit("orientation_residual", "≤ {0} gon", (0.08,), Source.CUSTOMARY),
    Limit("orientation_distance", "{0}·√d + {1} m", (0.012, 0.10), Source.CUSTOMARY, _root),
    Limit("traverse_angular", "{0}·√(n + {1}) gon", (0.02, 2), Source.UNCONFIRMED, lambda a, b, n: a * np.sqrt(n + b)),
    Limit("traverse_position", "{0}·√Σd + {1} m", (0.012, 0.10), Source.UNCONFIRMED, _root),
    Limit("hansen_ratio", "1/{0} ≤ AB/PQ ≤ {0}", (3,), Source.TEXTBOOK),
    Limit("danger_circle", "≥ {0}·min(r, max(AB, BC, CA))", (0.1,), Source.SMERNIK),
    Limit("weak_figure", "m_xy ≤ {0}·max(σ_ω·d, σ_d)", (10,), Source.SMERNIK),
    # Code 3's mean error, and the error of a known corner that a survey line's limit allows for.
    Limit("long_lever", "m_xy ≤ {0} m (σ ≤ {1} m)", (0.14, 0.035), Source.SMERNIK),
    # χ² with two degrees of freedom: a sound determination passes it once in a thousand.
    Limit("spread", "vᵀ·C⁻¹·v ≤ {0}", (13.82,), Source.SMERNIK),
    # Loose enough for a hand-held pole and an unadjusted collimation error, tight enough for a wrong target.
    Limit("repeated_angle", "{0} gon + {1} m/d", (0.03, 0.02), Source.SMERNIK, lambda a, b, d: a + b / d / GON),
    Limit("repeated_distance", "{0} m + {1} ppm", (0.03, 20), Source.SMERNIK, _linear),
    Limit("height_difference", "{0} m + {1} ppm", (0.10, 200), Source.SMERNIK, _linear),
    Limit("gnss_repeat", "Δp ≤ {0} m; Δz ≤ {1} m", (0.10, 0.15), Source.SMERNIK),
    Limit("gnss_check", "Δp ≤ {0} m; Δz ≤ {1} m", (0.17, 0.20), Source.SMERNIK),
    Limit("level_setup", "≤ {0} mm", (4,), Source.SMERNIK),
    Limit("level_check", "≤ {0} mm", (20,), Source.SMERNIK),
    Limit("traverse_height", "{0}·√Σd + {1} m", (0.004, 0.05), Source.SMERNIK, _root),
    Limit("tallest_support", "h_s ≤ {0} m; h_t ≤ {1} m ({2} m)", (5, 10, 100), Source.SMERNIK),
    Limit("gross_difference", "Δp ≤ {0} m", (1,), Source.SMERNIK),
    # The course texts say "about". These two say how near is near enough.
    Limit("spacing_tolerance", "± {0} %", (20,), Source.SMERNIK),
    Limit("share_tolerance", "− {0} %", (7,), Source.SMERNIK),
    Limit("same_position", "d ≤ {0} m", (0.05,), Source.SMERNIK),
    Limit("transform_residual", "v_p ≤ {0} m", (0.14,), Source.SMERNIK),
    Limit("transform_test", "α = {0} %, Δp > {1} m", (1, 0.03), Source.SMERNIK),
    Limit("transform_scale", "1 ± {0} ppm", (1000,), Source.SMERNIK),
    Limit("transform_reach", "≤ {0}·max(d)", (0.5,), Source.SMERNIK, _times),
)
DEFAULTS = {limit.key: limit for limit in _TABLE}


@dataclass(frozen=True)
class Limits:
    """The limits in force: the defaults, with the user's numbers in place of some."""

    overrides: Mapping[str, tuple[float, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for key, numbers in self.overrides.items():
            if key not in DEFAULTS:
                raise SurveyError("unknown_limit", key=key, known=", ".join(DEFAULTS))
            default = DEFAULTS[key]
            # The constant of the Slovak area limit, which has no default, may be given with its minus sign.
            unsigned = numbers if default.is_set else numbers[:1]
            if len(numbers) != len(default.numbers) or any(map(math.isnan, numbers)) or min(unsigned) < 0:
                raise SurveyError("limit_numbers", key=key, count=len(default.numbers), example=default.example)
            if default.ascending and list(numbers) != sorted(numbers):
                raise SurveyError("limit_order", key=key, example=default.example)

    def __getitem__(self, key: str) -> Limit:
        if key in self.overrides:
            return replace(DEFAULTS[key], numbers=self.overrides[key], source=Source.USER)
        return DEFAULTS[key]
