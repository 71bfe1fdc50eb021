"""Every limit that a result is compared with: its formula, its numbers and its source.

The plugin compares; it does not certify legal compliance.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum

from .problems import SurveyError


class Source(Enum):
    CZECH_SURVEY = "czech_survey"
    TEXTBOOK = "textbook"
    SMERNIK = "smernik"
    USER = "user"


@dataclass(frozen=True)
class Limit:
    key: str
    formula: str
    """With `{0}`, `{1}` … where the numbers stand."""
    numbers: tuple[float, ...]
    source: Source

    @property
    def value(self) -> float:
        return self.numbers[0]

    def __str__(self) -> str:
        return self.formula.format(*(f"{number:g}" for number in self.numbers))


_TABLE = (
    Limit("intersection_angle", "{0}–{1} gon", (30, 170), Source.CZECH_SURVEY),
    Limit("hansen_ratio", "1/{0} ≤ AB/PQ ≤ {0}", (3,), Source.TEXTBOOK),
    Limit("danger_circle", "≥ {0}·min(r, max(AB, BC, CA))", (0.1,), Source.SMERNIK),
    Limit("weak_figure", "m_xy ≤ {0}·max(σ_ω·d, σ_d)", (10,), Source.SMERNIK),
    # χ² with two degrees of freedom: a sound determination passes it once in a thousand.
    Limit("spread", "vᵀ·C⁻¹·v ≤ {0}", (13.82,), Source.SMERNIK),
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
            if len(numbers) != len(default.numbers) or not all(number >= 0 for number in numbers):
                example = " ".join(f"{number:g}" for number in default.numbers)
                raise SurveyError("limit_numbers", key=key, count=len(default.numbers), example=example)

    def __getitem__(self, key: str) -> Limit:
        if key in self.overrides:
            return replace(DEFAULTS[key], numbers=self.overrides[key], source=Source.USER)
        return DEFAULTS[key]
