"""Brings i18n/cs.po and i18n/sk.po in step with the source: new texts come in empty, and unused ones go."""

from __future__ import annotations

import ast
import json
from collections.abc import Iterator, Mapping
from pathlib import Path

import checkout  # noqa: F401
from package import ROOT
from smernik.i18n.catalog import parse_po

TRANSLATED = ("cs", "sk")
_SOURCES = ("plugin.py", "algorithms", "i18n", "layers", "report", "ui")


def source_files() -> list[Path]:
    return sorted(
        path for name in _SOURCES for path in (ROOT / name, *(ROOT / name).rglob("*")) if path.suffix == ".py"
    )


def marked_calls(path: Path) -> Iterator[ast.Call]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in ("_", "tr"):
            yield node


def source_texts() -> dict[str, str]:
    """Each text, with the first file that has it."""
    texts: dict[str, str] = {}
    for path in source_files():
        for call in sorted(marked_calls(path), key=lambda call: (call.lineno, call.col_offset)):
            if isinstance(text := call.args[0], ast.Constant):
                texts.setdefault(str(text.value), path.relative_to(ROOT).as_posix())
    return texts


def catalog_path(code: str) -> Path:
    return ROOT / "i18n" / f"{code}.po"


def as_po(code: str, texts: Mapping[str, str], translations: Mapping[str, str]) -> str:
    def entry(text: str, translation: str) -> str:
        return f"msgid {json.dumps(text, ensure_ascii=False)}\nmsgstr {json.dumps(translation, ensure_ascii=False)}\n"

    header = entry("", f"Language: {code}\nContent-Type: text/plain; charset=UTF-8\n")
    return "\n".join(
        [header, *(f"#: {place}\n{entry(text, translations.get(text, ''))}" for text, place in texts.items())]
    )


def main() -> None:
    texts = source_texts()
    for code in TRANSLATED:
        path = catalog_path(code)
        translations = parse_po(path.read_text(encoding="utf-8")) if path.exists() else {}
        path.write_text(as_po(code, texts, translations), encoding="utf-8")
        print(f"{path.name}: {sum(not translations.get(text) for text in texts)} of {len(texts)} texts to translate")


if __name__ == "__main__":
    main()
