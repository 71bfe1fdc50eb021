"""The areas that the parts of a parcel are to have."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from ..problems import Problem, SurveyError, problem
from ..reading.parsing import parse_number

LEAST_AREA = 0.01
"""Square metres."""
_DECIMALS = re.compile(r"\d,(?:\d|0\d+)(?!\d)")
"""250,5 or 250,05 is hardly meant as two areas."""
_CENTS = re.compile(r"\d,\d\d(?!\d)")
_SHORT_AFTER_COMMA = re.compile(r"(?<![.\d])\d+,\d\d?(?![.\d])")
_THOUSANDS = re.compile(r"(?<!\d)\d{1,2},\d{3}(?!\d)")
_LIST_OR_DECIMALS = re.compile(r"[1-9]\d*,\d{3,}")


@dataclass(frozen=True)
class Shares:
    """Either `areas` in square metres, after which the rest is the last part, or a number of `equal` parts."""

    areas: tuple[float, ...] = ()
    equal: int = 0
    doubt: Problem | None = None
    """About the way that the areas were typed."""

    def of(self, whole: float) -> list[float]:
        """The areas of all parts of a parcel, which add up to `whole`."""
        if self.equal:
            if whole / self.equal < LEAST_AREA:
                raise SurveyError("parts_too_small", area=whole, count=self.equal)
            return [whole / self.equal] * self.equal
        given = sum(self.areas)
        # Areas that add up to the parcel's, as the cadastre rounds it, name the last part too.
        is_complete = abs(given - whole) < LEAST_AREA or abs(given - math.floor(whole + 0.5)) < 1e-6
        leading = self.areas[:-1] if is_complete and len(self.areas) > 1 else self.areas
        rest = whole - sum(leading)
        if rest < LEAST_AREA:
            raise SurveyError("areas_too_large", given=given, area=whole)
        return [*leading, rest]


def typed_shares(text: str) -> Shares:
    """Areas with semicolons between them may have decimal commas. With no semicolon, a comma parts two areas."""
    has_semicolons = bool(re.search(r"[;\n]", text))
    items = [item.strip() for item in re.split(r"[;\n]" if has_semicolons else ",", text.rstrip(",; \n"))]
    is_open = not has_semicolons and "." not in text
    if (is_open and (_DECIMALS.search(text) or (_CENTS.search(text) and ", " in text))) or any(
        map(_LIST_OR_DECIMALS.fullmatch, items)
    ):
        raise SurveyError("ambiguous_areas", value=text, parameter="AREAS")
    areas = tuple(parse_number(re.sub(r"\s*m[2²]$", "", item)) for item in items)
    for item, area in zip(items, areas):
        if not area >= LEAST_AREA:
            raise SurveyError("bad_area", value=item, least=LEAST_AREA, parameter="AREAS")
    if not has_semicolons and (_THOUSANDS.search(text) or _SHORT_AFTER_COMMA.search(text)):
        read = "; ".join(f"{area:.10g}" for area in areas)
        return Shares(areas, doubt=problem("areas_read_as_list", value=text, areas=read))
    return Shares(areas)
