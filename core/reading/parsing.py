"""Numbers, angles and point ids as people type them. What cannot be read gives NaN, never a guess."""

from __future__ import annotations

import math
import re
import unicodedata

_NUMBER = re.compile(
    r"[+-]?(?:(?:\d{1,3}(?: \d{3})+|\d+)(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d{1,3})?",
    re.ASCII,
)
_DECIMAL = r"(\d{1,2}(?:[.,]\d*)?)"
_DEGREE_SIGNS = re.compile(
    rf"([+-]?)(\d{{1,3}}) ?[°º] ?(?:{_DECIMAL} ?['′’] ?(?:{_DECIMAL} ?(?:[\"″”]|'')?)?)?", re.ASCII
)
_DEGREE_DASHES = re.compile(rf"([+-]?)(\d{{1,3}})[-: ](\d{{1,2}})[-: ]{_DECIMAL}", re.ASCII)
_HEMISPHERES = {
    "lat": re.compile(r"([NS])? ?(\d.*?) ?([NS]|s\. ?š\.)?"),
    "lon": re.compile(r"([EW])? ?(\d.*?) ?([EW]|v\. ?d\.)?"),
}
_LONGEST_DEGREES = 60
_FORMATTED_ID = re.compile(r"([0-9]+|[1-9][0-9]{0,2}(?:\s[0-9]{3})+)(?:[.,]0+)?")
_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-"})


def parse_number(text: str) -> float:
    """Takes a decimal point or comma, and spaces between thousands: `1 232 896,28`."""
    text = text.translate(_TYPOGRAPHY).strip()
    if not _NUMBER.fullmatch(text):
        return math.nan
    number = float(text.replace(" ", "").replace(",", "."))
    return number if math.isfinite(number) else math.nan


def parse_sexagesimal(text: str) -> float:
    """The degrees in `45°12'34"`, `45.21°`, `45:12:34`, `45-12-34` or `45 12 34`."""
    text = text.translate(_TYPOGRAPHY).strip()
    match = _DEGREE_SIGNS.fullmatch(text) or _DEGREE_DASHES.fullmatch(text)
    if not match:
        return parse_number(text[:-1]) if text.endswith("°") else math.nan
    sign, *parts = match.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    if minutes >= 60 or seconds >= 60 or (parts[2] and not minutes.is_integer()):
        return math.nan
    return (-1 if sign == "-" else 1) * (degrees + minutes / 60 + seconds / 3600)


def parse_geographic(text: str, axis: str) -> float:
    """The degrees of "lat" or "lon", which may have their hemisphere before or after them: `N 50°05'12.3"`."""
    found = _HEMISPHERES[axis].fullmatch(text.strip()[:_LONGEST_DEGREES])
    sides = [side for side in (found[1], found[3]) if side] if found else []
    if not found or len(sides) != 1:
        return parse_sexagesimal(text)
    degrees = parse_sexagesimal(found[2])
    degrees = parse_number(found[2]) if math.isnan(degrees) else degrees
    return -degrees if sides[0].upper() in ("S", "W") else degrees


def plain_id(point_id: str) -> str:
    """A point number without what a spreadsheet's number format adds: `4001.0` and `4 001` are `4001`."""
    formatted = _FORMATTED_ID.fullmatch(point_id)
    return "".join(formatted[1].split()) if formatted else point_id


def id_of_number(number: float) -> str:
    """`12.0` from a numeric column is the point `12`. A double holds fifteen digits exactly."""
    if math.isnan(number):
        return ""
    return str(int(number)) if number.is_integer() else repr(number)


def plain(text: str) -> str:
    """In lower case, with no accents."""
    return "".join(sign for sign in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(sign))
