"""The points of a file, from declarations that may come repeatedly and in any order."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...core.arrays import Floats, Indices, Texts, texts
from ...core.network.model import CONSTRAINED, FIXED, FREE, UNUSED
from ...core.problems import Problem, SurveyError, problem
from .grammar import token
from .values import Attributes, choice, number, shown

_PLANE = {"": UNUSED, "xy": FREE, "XY": CONSTRAINED}
_HEIGHT = {"": UNUSED, "z": FREE, "Z": CONSTRAINED}
_PARTS = {plane + height: (_PLANE[plane], _HEIGHT[height]) for plane in _PLANE for height in _HEIGHT}
_AXES_OF_PART = ((0, 1), (2,))


class PointList:
    """As in Gama, a later declaration replaces what it gives and keeps the rest."""

    def __init__(self) -> None:
        self._points: dict[str, tuple[list[float], list[int]]] = {}
        self._moved: dict[str, int] = {}
        self._released: dict[str, int] = {}

    def declare(self, attributes: Attributes, line: int) -> None:
        name = token(attributes.get("id", ""))
        if not name:
            raise SurveyError("gama_missing_attribute", line=line, name="id")
        if ("x" in attributes) != ("y" in attributes):
            raise SurveyError("gama_half_position", line=line, id=shown(name))
        coordinates, roles = self._points.setdefault(name, ([math.nan] * 3, [UNUSED, UNUSED]))
        before = coordinates.copy()
        for axis, letter in enumerate("yxz"):
            if letter in attributes:
                coordinates[axis] = number(attributes[letter])
                if math.isnan(coordinates[axis]):
                    raise SurveyError("gama_bad_number", line=line, name=letter, value=shown(attributes[letter]))
        fixed, adjusted = _parts(attributes, "fix", line), _parts(attributes, "adj", line)
        for part, axes in enumerate(_AXES_OF_PART):
            role = FIXED if fixed[part] else adjusted[part] or roles[part]
            if roles[part] == FIXED != role:
                self._released.setdefault(name, line)
            elif role == FIXED and any(abs(coordinates[axis] - before[axis]) > 0 for axis in axes):
                self._moved.setdefault(name, line)
            roles[part] = role

    def warnings(self) -> list[Problem]:
        return [
            problem(code, line=next(iter(lines.values())), id=shown(next(iter(lines))), count=len(lines))
            for code, lines in (("gama_fixed_moved", self._moved), ("gama_fixed_released", self._released))
            if lines
        ]

    def table(self, named: list[str], check_cancel: Callable[[], None]) -> tuple[Texts, Floats, Indices, Indices]:
        """Ids, coordinates and roles, declared points first; and the position of each of `named`, -1 for no name."""
        positions = {name: position for position, name in enumerate(self._points)}
        found = [positions.setdefault(name, len(positions)) if name else -1 for name in map(token, named)]
        check_cancel()
        coordinates = np.full((len(positions), 3), np.nan)
        roles = np.full((len(positions), 2), UNUSED, dtype=np.intp)
        if self._points:
            coordinates[: len(self._points)] = [place for place, _roles in self._points.values()]
            roles[: len(self._points)] = [own for _place, own in self._points.values()]
        return texts(list(positions)), coordinates, roles, np.array(found, dtype=np.intp)


def _parts(attributes: Attributes, name: str, line: int) -> tuple[int, int]:
    return _PARTS.get(attributes.get(name, "")) or _PARTS[choice(attributes, name, line, "", list(_PARTS))]
