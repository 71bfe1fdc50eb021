"""The Processing provider. It offers every algorithm class that a module in a subject's folder defines."""

from __future__ import annotations

from importlib import import_module
from pkgutil import walk_packages
from typing import Any

from qgis.core import QgsProcessingProvider

from ..i18n import tr
from .frame.about import ROOT, plugin_icon, plugin_version
from .frame.algorithm import Algorithm


def algorithm_classes() -> list[type[Algorithm]]:
    modules = [import_module(found.name) for found in walk_packages([str(ROOT / "algorithms")], f"{__package__}.")]
    return [
        member
        for module in modules
        for member in vars(module).values()
        if isinstance(member, type)
        and issubclass(member, Algorithm)
        and member.__module__ == module.__name__
        and "key" in vars(member)
    ]


class SmernikProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "smernik"

    def name(self) -> str:
        return "Smernik"

    def longName(self) -> str:
        return tr("Smernik: surveying computations")

    def versionInfo(self) -> str:
        return plugin_version()

    def icon(self) -> Any:
        return plugin_icon()

    def loadAlgorithms(self) -> None:
        for algorithm in algorithm_classes():
            self.addAlgorithm(algorithm())
