"""The English sentence of every problem code. Each module here and below holds the `SENTENCES` of one subject."""

from __future__ import annotations

from importlib import import_module
from pkgutil import walk_packages

SENTENCES: dict[str, str] = {
    code: sentence
    for module in walk_packages(__path__, f"{__name__}.")
    if not module.ispkg
    for code, sentence in import_module(module.name).SENTENCES.items()
}
