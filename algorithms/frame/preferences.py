"""What QGIS remembers of the surveyor: the country, the particulars and the instruments.

They fill in the dialogs and new jobs. A script gets the parameters' own defaults, whatever is stored here.
"""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

from qgis.core import QgsSettings

from ...i18n import current_language
from ...report.particulars import write_particulars

CZECHIA, SLOVAKIA = "cz", "sk"
FORMAT = 1
_KEY = "smernik/preferences"


@dataclass(frozen=True)
class Instrument:
    name: str = ""
    sigma_angle: float = 1.0
    """Milligon."""
    sigma_distance: float = 3.0
    """Millimetres."""
    sigma_ppm: float = 2.0
    distance_kind: int = 0
    """The option of `DISTANCE_KIND`."""

    def parameters(self) -> dict[str, Any]:
        return {name.upper(): value for name, value in asdict(self).items() if name != "name"}


@dataclass(frozen=True)
class Preferences:
    country: str = field(default_factory=lambda: SLOVAKIA if current_language() == "sk" else CZECHIA)
    surveyor: str = ""
    instruments: tuple[Instrument, ...] = ()
    """The one that was last used stands first."""

    @property
    def instrument(self) -> Instrument:
        return self.instruments[0] if self.instruments else Instrument()

    def with_instrument(self, used: Instrument) -> tuple[Instrument, ...]:
        return (used, *(each for each in self.instruments if each.name not in (used.name, "")))

    def dialog_defaults(self) -> dict[str, Any]:
        """By parameter. The positions are those in `LIMIT_SET`, and in every `STANDARD`."""
        particulars = {"surveyor": self.surveyor, "instrument": self.instrument.name}
        return {
            "LIMIT_SET": 0 if self.country == CZECHIA else 1,
            "STANDARD": 2 if self.country == CZECHIA else 0,
            "REPORT_HEADER": write_particulars(dict.fromkeys(("job", "unit", "record"), "") | particulars),
            **self.instrument.parameters(),
        }


def stored_preferences() -> Preferences:
    """The defaults where nothing readable is stored."""
    with suppress(ValueError, TypeError, KeyError, AttributeError):
        stored = json.loads(QgsSettings().value(_KEY, "", type=str))
        return Preferences(stored["country"], stored["surveyor"], tuple(map(instrument_from, stored["instruments"])))
    return Preferences()


def instrument_from(stored: dict[str, Any]) -> Instrument:
    """A later release may have stored more."""
    return Instrument(**{name: type(usual)(stored.get(name, usual)) for name, usual in asdict(Instrument()).items()})


def store_preferences(preferences: Preferences) -> None:
    QgsSettings().setValue(_KEY, json.dumps({"format": FORMAT, **asdict(preferences)}, ensure_ascii=False))
