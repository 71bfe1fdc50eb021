"""A page of the manual as HTML. Qt 5's own reader of Markdown garbles tables and code."""

from __future__ import annotations

import re
from html import escape
from pathlib import Path

_STYLE = (
    "body{font:16px/1.5 sans-serif;max-width:52em;margin:2em auto;padding:0 1em}img{max-width:100%}"
    "table{border-collapse:collapse;margin:1em 0}"
    "td,th{border:1px solid #ccc;padding:.25em .6em;text-align:left;vertical-align:top}"
    "pre,code{background:#f3f3f3}pre{padding:.7em;overflow:auto}"
    "blockquote{border-left:3px solid #ccc;margin-left:0;padding-left:1em}"
)
_BLOCK = re.compile(r"^```\w*\n(?P<code>.*?)^```|(?P<text>\S.*?)(?=\n\n|\n*\Z)", re.MULTILINE | re.DOTALL)
_INLINE = re.compile(
    r"\\(?P<escaped>[^\w\s])|`(?P<code>[^`]+)`|\*\*(?P<strong>.+?)\*\*|\*(?P<em>[^*]+)\*"
    r"|(?P<image>!?)\[(?P<label>[^\]]*)\]\((?P<link>[^)\s]+)\)",
    re.DOTALL,
)
_ITEM = re.compile(r"^(?:-|\d+\.) ", re.MULTILINE)


def web_page(page: Path, manual: Path) -> str:
    """Links to the other pages under `manual` lead to their HTML beside this one."""
    text = page.read_text(encoding="utf-8")
    body = "\n".join(_Page(page, manual).block(found) for found in _BLOCK.finditer(text))
    title = escape(text.partition("\n")[0].lstrip("# "))
    index = "../" * len(page.parent.relative_to(manual).parts) + "README.html"
    head = f'<!DOCTYPE html><meta charset="utf-8"><title>{title}</title><style>{_STYLE}</style>'
    return f'{head}<a href="{index}">Smernik</a>\n{body}\n'


class _Page:
    def __init__(self, path: Path, manual: Path) -> None:
        self._path, self._manual = path, manual

    def block(self, found: re.Match[str]) -> str:
        text = found["text"]
        if text is None:
            return f"<pre>{escape(found['code'])}</pre>"
        if heading := re.fullmatch(r"(#+) (.*)", text):
            anchor = re.sub(r"[^\w\- ]", "", heading[2].lower()).replace(" ", "-")
            return f'<h{len(heading[1])} id="{anchor}">{self._inline(heading[2])}</h{len(heading[1])}>'
        if text.startswith("|"):
            header, _rule, *rows = text.splitlines()
            return f"<table>{self._row(header, 'th')}{''.join(self._row(row, 'td') for row in rows)}</table>"
        if _ITEM.match(text):
            items = "".join(f"<li>{self._inline(item)}</li>" for item in _ITEM.split(text)[1:])
            return f"<ul>{items}</ul>" if text.startswith("-") else f'<ol start="{text.partition(".")[0]}">{items}</ol>'
        if text.startswith(">"):
            return f"<blockquote>{self._inline(re.sub('(?m)^> ?', '', text))}</blockquote>"
        return "" if text.startswith("<!--") else f"<p>{self._inline(text)}</p>"

    def _row(self, line: str, tag: str) -> str:
        cells = (cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:-1])
        return "<tr>" + "".join(f"<{tag}>{self._inline(cell)}</{tag}>" for cell in cells) + "</tr>"

    def _inline(self, text: str) -> str:
        return _INLINE.sub(self._marked, escape(text, quote=False))

    def _marked(self, found: re.Match[str]) -> str:
        if found["link"]:
            address = self._address(found["link"])
            if found["image"]:
                return f'<img src="{address}" alt="{found["label"]}">'
            return f'<a href="{address}">{_INLINE.sub(self._marked, found["label"])}</a>'
        tag = str(found.lastgroup)
        content = found[tag] if tag in ("code", "escaped") else _INLINE.sub(self._marked, found[tag])
        return content if tag == "escaped" else f"<{tag}>{content}</{tag}>"

    def _address(self, link: str) -> str:
        path, mark, anchor = link.partition("#")
        if not path or "://" in path:
            return link
        target = (self._path.parent / path).resolve()
        is_page = target.suffix == ".md" and self._manual in target.parents
        return (path.removesuffix(".md") + ".html" if is_page else target.as_uri()) + mark + anchor
