"""The language in force, and its catalog.

The `.po` files are read as they are, so a git clone needs no build step.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "cs", "sk")
_default = "en"
_chosen: ContextVar[str | None] = ContextVar("language", default=None)


def _(text: str) -> str:
    """Marks a text for the catalogs. `tr` translates it when it is shown."""
    return text


def set_default_language(locale: str) -> None:
    """Takes a locale such as `cs_CZ`. A language with no catalog gives English."""
    global _default
    _default = locale[:2].lower() if locale[:2].lower() in LANGUAGES else "en"


def current_language() -> str:
    return _chosen.get() or _default


@contextmanager
def language(code: str | None) -> Iterator[None]:
    """Another language, for this thread alone. None is the default one."""
    token = _chosen.set(code)
    try:
        yield
    finally:
        _chosen.reset(token)


def parse_po(text: str) -> dict[str, str]:
    """msgid to msgstr. The catalogs use no plurals and no contexts."""
    entries: list[list[str]] = []
    for line in text.splitlines():
        if line.startswith("msgid "):
            entries.append([""])
        elif line.startswith("msgstr "):
            entries[-1].append("")
        elif not line.startswith('"'):
            continue
        entries[-1][-1] += json.loads(line[line.index('"') :])
    return {source: translation for source, translation in entries if source}


@cache
def catalog(code: str) -> dict[str, str]:
    path = Path(__file__).with_name(f"{code}.po")
    return parse_po(path.read_text(encoding="utf-8")) if path.exists() else {}


def translated(text: str) -> str:
    return catalog(current_language()).get(text) or text
