"""The particulars of a job that head its protocol."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from datetime import date

from ..i18n import LANGUAGES, _, language, tr

LABELS = {
    "job": _("Job"),
    "date": _("Date"),
    "unit": _("Cadastral unit"),
    "record": _("Survey record"),
    "surveyor": _("Surveyor"),
    "instrument": _("Instrument"),
    "system": _("Coordinate system"),
    "heights": _("Height system"),
}
_SHORT_FORMS = {"ku": "unit", "zpmz": "record"}
_ENTRY = re.compile(r"([^=:]{1,40}?)\s*[=:]\s*(.*)")


def parse_particulars(text: str) -> dict[str, str]:
    """Entries such as `job=Lhota`, one a line or with semicolons between them.

    A key may be a label in any of the languages. Another key gets a cell of its own. A text with none names the job.
    """
    keys, found = _keys(), dict[str, str]()
    for entry in filter(None, map(str.strip, text.split("\n" if "\n" in text else ";"))):
        named = _ENTRY.fullmatch(entry)
        key, value = (keys.get(_bare(named[1]), named[1]), named[2]) if named else ("job", entry)
        found[key] = "; ".join(filter(None, (found.get(key), value)))
    return found


def write_particulars(particulars: Mapping[str, str]) -> str:
    """As `parse_particulars` reads them back."""
    return "".join(f"{key}={' '.join(value.split())}\n" for key, value in particulars.items())


def header_of(particulars: Mapping[str, str], system: str) -> list[tuple[str, str]]:
    """Each label with its value. The coordinate system is that of the computation, whatever was typed."""
    values = dict.fromkeys(LABELS, "") | dict(particulars)
    values |= {"date": values["date"] or date.today().isoformat(), "system": system or values["system"]}
    return [(tr(LABELS[key]) if key in LABELS else key, value) for key, value in values.items()]


def _keys() -> dict[str, str]:
    keys = {**_SHORT_FORMS, **{key: key for key in LABELS}}
    for code in LANGUAGES:
        with language(code):
            keys |= {_bare(tr(label)): key for key, label in LABELS.items()}
    return keys


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.lower())))
