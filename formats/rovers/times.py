"""The times of occupations, as seconds since 1970 in UTC. What cannot be read gives NaN."""

from __future__ import annotations

import math
import re
from datetime import datetime, timedelta, timezone

import numpy as np

from ...core.arrays import Floats, Texts, texts
from ...core.reading.parsing import plain

_GPS_EPOCH = datetime(1980, 1, 6, tzinfo=timezone.utc).timestamp()
_LEAP_SECONDS = 18
"""Since 2017. An older time is then a few seconds off, which no rule minds."""
_WEEK = 604_800
_DATES = (
    re.compile(r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)"),
    re.compile(r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4}|\d\d(?![\d:]))"),
)
_EITHER_WAY = re.compile(r"(?<![\d/-])(\d\d?)[/-](\d\d?)[/-](\d{4})")
_MONTHS = 12
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "sec": 1, "cest": 2, "selc": 2}
"""Hours ahead of UTC. SEČ and SELČ are the Czech and Slovak names of Central European time."""
_TIME = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?"
    r"(?:(a\.? ?m\b|dop[a-z]*)|(p\.? ?m\b|odp[a-z]*|pop[a-z]*))?\.? ?"
    rf"\(?(?:({'|'.join(_ZONES)})(?![a-z]))? ?(?:([+-])(\d\d?)(?::?(\d\d))?)?"
)
"""In lower case, with no accents. Czech and Slovak write dop. for a.m., and odp. or popol. for p.m."""


def from_gps(week: float, seconds: float) -> float:
    return (
        _GPS_EPOCH + week * _WEEK + seconds - _LEAP_SECONDS if 0 < week < 10_000 and 0 <= seconds <= _WEEK else math.nan
    )


def from_texts(cells: Texts, days: Texts, zone: str = "") -> Floats:
    """Of a column. 05/06/2026 is read only where another date shows the order, or all are of one day.

    `zone` is what stands in the brackets of the column's heading, such as "utc".
    """
    dates = {(int(found[1]), int(found[2])) for text in (*cells, *days) if (found := _EITHER_WAY.search(text[:80]))}
    if any(second > _MONTHS for _first, second in dates):
        cells, days = (texts([_EITHER_WAY.sub(r"\2.\1.\3", text[:80]) for text in own]) for own in (cells, days))
    elif len(dates) == 1 or any(first > _MONTHS for first, _second in dates):
        cells, days = (texts([_EITHER_WAY.sub(r"\1.\2.\3", text[:80]) for text in own]) for own in (cells, days))
    return np.array([from_text(text, day, zone) for text, day in zip(cells, days)], dtype=float)


def from_text(text: str, day: str = "", usual_zone: str = "") -> float:
    """`day` is for a time that has no date. A time with no zone is Central European, with its summer time."""
    text, day = _plain_spaced(text), _plain_spaced(day)
    own = next(filter(None, (form.search(text) for form in _DATES)), None)
    date = own or next(filter(None, (form.search(day) for form in _DATES)), None)
    time = _TIME.search(text, own.end()) or _TIME.search(text, 0, own.start()) if own else _TIME.search(text)
    if not (date and time):
        return math.nan
    hours, minutes, seconds, morning, afternoon, zone, sign, zone_hours, zone_minutes = time.groups("")
    hour = int(hours) % 12 + 12 * bool(afternoon) if morning or afternoon else int(hours)
    year = int(date["year"]) + 2000 * (len(date["year"]) == 2)
    try:
        moment = datetime(year, int(date["month"]), int(date["day"]), hour, int(minutes), tzinfo=timezone.utc)
    except ValueError:
        return math.nan
    if sign:
        ahead = int(f"{sign}1") * (int(zone_hours) + int(zone_minutes or 0) / 60)
    else:
        ahead = _ZONES.get(zone or usual_zone, 1 + (_clocks_change(year, 3) <= moment < _clocks_change(year, 10)))
    return moment.timestamp() + float(seconds.replace(",", ".") or 0) - 3600 * ahead


def _plain_spaced(text: str) -> str:
    """In lower case with no accents, and with one plain space for any run of spaces, no-break ones too."""
    text = text[:80]
    return " ".join((text.lower() if text.isascii() else plain(text)).split())


def _clocks_change(year: int, month: int) -> datetime:
    """On the month's last Sunday."""
    last = datetime(year, month, 31, 3, tzinfo=timezone.utc)
    return last - timedelta(days=(last.weekday() + 1) % 7)
