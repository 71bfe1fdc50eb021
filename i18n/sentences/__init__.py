"""The English sentence of every problem code. Each module here holds the `SENTENCES` of one subject."""

from __future__ import annotations

from importlib import import_module
from pkgutil import iter_modules

SENTENCES: dict[str, str] = {
    code: sentence
    for module in iter_modules(__path__)
    for code, sentence in import_module(f".{module.name}", __name__).SENTENCES.items()
}
