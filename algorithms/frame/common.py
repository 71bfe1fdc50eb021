"""The parameters that many algorithms share."""

from __future__ import annotations

import re
from typing import Any

from ...core.angles import GON, AngleUnit
from ...core.limits import Limits
from ...core.precision import Precision
from ...core.reading.parsing import parse_number
from ...i18n import _
from .parameters import Choice, Number, Switch, Text
from .run import Parameter, Run

ANGLE_UNIT = Choice(
    "ANGLE_UNIT",
    _("Angle unit"),
    {_("gon"): AngleUnit.GON, _("degrees"): AngleUnit.DEGREES, _("degrees as DDD.MMSS"): AngleUnit.DMS},
)
STRICT = Switch("STRICT", _("Stop at the first failed row"), advanced=True)
REPORT_ROWS = Number("REPORT_ROWS", _("Most rows in a table of the protocol"), 2000, 1, advanced=True, decimals=0)
REPORT_HEADER = Text("REPORT_HEADER", _("Header of the protocol"), advanced=True, has_lines=True)
REPORT_LANGUAGE: Choice[str | None] = Choice(
    "REPORT_LANGUAGE",
    _("Language of the protocol"),
    {_("as the interface"): None, "English": "en", "čeština": "cs", "slovenčina": "sk"},
    advanced=True,
)


def _sigma(name: str, label: str, default: float) -> Number:
    return Number(name, label, default, minimum=0, advanced=True, decimals=2)


class _PrecisionParameters(Parameter[Precision]):
    _sigmas = (
        _sigma("SIGMA_ANGLE", _("Standard deviation of an angle or direction (mgon)"), 1),
        _sigma("SIGMA_DISTANCE", _("Standard deviation of a distance (mm)"), 3),
        _sigma("SIGMA_PPM", _("Standard deviation of a distance, proportional part (ppm)"), 2),
    )

    def definitions(self) -> list[Any]:
        return [definition for sigma in self._sigmas for definition in sigma.definitions()]

    def read(self, run: Run) -> Precision:
        angle, distance, ppm = (run[sigma] for sigma in self._sigmas)
        run.facts.append((_("A priori precision"), f"{angle:g} mgon; {distance:g} mm + {ppm:g} ppm"))
        return Precision(angle * GON / 1000, distance / 1000, ppm)


class _LimitsParameter(Parameter[Limits]):
    _text = Text("LIMITS", _("Own limits, such as intersection_angle=20 180"), advanced=True)

    def definitions(self) -> list[Any]:
        return self._text.definitions()

    def read(self, run: Run) -> Limits:
        overrides = {}
        for entry in filter(str.strip, re.split(r"[;\n]", run[self._text])):
            key, _equals, numbers = entry.partition("=")
            overrides[key.strip().lower()] = tuple(parse_number(number.rstrip(",")) for number in numbers.split())
        return Limits(overrides)


PRECISION = _PrecisionParameters()
LIMITS = _LimitsParameter()
