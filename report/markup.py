"""Users' text inside HTML and SVG."""

from __future__ import annotations

import html
import re

# Control characters are not valid in a page, and a lone surrogate (from a file name) cannot be saved as UTF-8.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


def printable(text: object) -> str:
    return _UNPRINTABLE.sub("\ufffd", str(text))


def escape(text: object) -> str:
    return html.escape(printable(text))


def element(tag: str, text: object, style: str = "") -> str:
    """`text`, escaped, in an element of the CSS class `style`."""
    opening = f'{tag} class="{style}"' if style else tag
    return f"<{opening}>{escape(text)}</{tag}>"
