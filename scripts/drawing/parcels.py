"""The drawing of the division of a parcel."""

from __future__ import annotations

from .sheet import DOWN, NEW, Sheet, Spot, unit

ALONG = 20 - 60j
"""A cut, from the lower side of the parcel to the upper."""
STRIPS = (16 + 92j, 36 + 32j, 204 + 32j, 184 + 92j)
FAN = (40 + 226j, 40 + 154j, 190 + 154j, 190 + 226j)
NUMBERS: dict[tuple[Spot, ...], tuple[Spot, ...]] = {
    STRIPS: (54 + 58j, 110 + 58j, 166 + 58j),
    FAN: (68 + 176j, 152 + 172j, 156 + 212j),
}


def _parcel(sheet: Sheet, corners: tuple[Spot, ...]) -> None:
    sheet.line(*corners, corners[0])
    for number, spot in enumerate(NUMBERS[corners], 1):
        sheet.text(f"({number})", spot)


def divide_parcel() -> Sheet:
    sheet = Sheet(250)
    _parcel(sheet, STRIPS)
    first, second = (STRIPS[0] + (STRIPS[3] - STRIPS[0]) * third / 3 for third in (1, 2))
    for start in (first, second):
        sheet.line(start, start + ALONG, colour=NEW)
        sheet.new("", start, 0)
        sheet.new("", start + ALONG, 0)
    sheet.arrow(first + ALONG, first + ALONG + 24 * unit(ALONG), NEW)
    sheet.axis(first, 34 * DOWN, "+X")
    sheet.angle("BEARING", first, (first + DOWN, first + ALONG), 19, 32 + 116j)

    _parcel(sheet, FAN)
    pivot, left, across, right = FAN
    for end in (left + (across - left) * 2 / 3, right + (across - right) * 2 / 3):
        sheet.line(pivot, end, colour=NEW)
        sheet.new("", end, 0)
    sheet.known("PIVOT", pivot, 13j)
    return sheet


DRAWINGS = (divide_parcel,)
