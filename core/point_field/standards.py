"""The classes of each standard, and the limits that stand behind them."""

from __future__ import annotations

from dataclasses import dataclass

from ..limits import Limits
from ..problems import SurveyError

ORDERS = ("I", "II", "III", "IV", "V")


@dataclass(frozen=True)
class Grade:
    """A class, an order or a quality code."""

    name: str
    key: str
    """The limit that holds its mean error."""
    alias: str = ""


@dataclass(frozen=True)
class Standard:
    scales: tuple[tuple[Grade, ...], ...]
    """The grades that compete for a point. The first scale holds unless a grade of another is required."""
    usual: str
    """The grade that a comparison takes when none is required."""
    limit_key: str | None = None
    """Makes the limit error from the mean error. Without it, the mean error is the limit."""
    position_key: str | None = None
    """The limit of a position difference, where the standard states one outright."""

    def grade(self, name: str) -> Grade:
        grades = [grade for scale in self.scales for grade in scale]
        for grade in grades:
            if name.strip().lower() in (grade.name.lower(), grade.alias or grade.name):
                return grade
        raise SurveyError("unknown_class", value=name, known=", ".join(grade.name for grade in grades))

    def scale(self, required: Grade | None = None) -> tuple[Grade, ...]:
        return next((scale for scale in self.scales if required in scale), self.scales[0])

    def limit_error(self, grade: Grade, limits: Limits) -> float:
        mean_error = limits[grade.key].value
        return float(limits[self.limit_key].at(mean_error)) if self.limit_key else mean_error


def _numbered(prefix: str, numbers: str) -> tuple[Grade, ...]:
    return tuple(Grade(number, f"{prefix}_{number}") for number in numbers)


_ORDERS = tuple(Grade(name, f"stn_order_{number}", str(number)) for number, name in enumerate(ORDERS, 1))
_SLOVAK = ((Grade("detail", "sk_point"),), (Grade("auxiliary", "sk_auxiliary"),))
DIGITISED_CODES = _numbered("cz_code", "678")
"""Code 6 is tighter than code 4, but only a point from a digitised map can have it."""

STN_CLASSES = Standard((_numbered("stn_class", "12345"),), "3", "stn_class_limit")
TRIGONOMETRIC_ORDERS = Standard((_ORDERS,), "V", "stn_order_limit")
CZECH_CODES = Standard(
    (_numbered("cz_code", "345"), DIGITISED_CODES, (Grade("control", "cz_control"),)), "3", "cz_coordinate"
)
SLOVAK_CADASTRE = Standard(_SLOVAK, "detail", position_key="sk_check")
SLOVAK_IDENTICAL_POINTS = Standard(_SLOVAK, "detail", position_key="sk_identical")
