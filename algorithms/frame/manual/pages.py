"""The pages of the manual that the Help buttons open. The manual's index says which is an algorithm's."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingUtils

from ....i18n import current_language
from ..about import ROOT
from .markdown import web_page

_MANUAL = ROOT / "docs"
_INDEX = _MANUAL / "README.md"


def help_url(key: str) -> str:
    """In the QGIS window it leads to HTML, since few computers know what to open Markdown with."""
    page = page_of(key)
    return (page if QgsApplication.platform() == "qgis_process" else _as_html(page)).as_uri()


def guide_url() -> str:
    """Slovak surveyors read Czech more readily than English."""
    return _as_html(_MANUAL / ("guide.cs.md" if current_language() in ("cs", "sk") else "guide.md")).as_uri()


def page_of(key: str) -> Path:
    found = re.search(rf"^\|[^|]*?\]\(([^)]+)\).*`{key}`", _INDEX.read_text(encoding="utf-8"), re.MULTILINE)
    return _MANUAL / found[1] if found else _INDEX


def _as_html(page: Path) -> Path:
    try:
        return _written_manual() / page.relative_to(_MANUAL).with_suffix(".html")
    except OSError:
        return page


@cache
def _written_manual() -> Path:
    folder = Path(QgsProcessingUtils.tempFolder()) / "smernik-manual"
    for page in _MANUAL.rglob("*.md"):
        written = folder / page.relative_to(_MANUAL).with_suffix(".html")
        written.parent.mkdir(parents=True, exist_ok=True)
        written.write_text(web_page(page, _MANUAL), encoding="utf-8")
    return folder
