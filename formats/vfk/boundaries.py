"""The boundary lines of a VFK file, and the rings that they close into."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...core.cadastre.map import Corner
from ...core.problems import SurveyError
from .blocks import Block
from .points import MapPoints

_CURVE, _CIRCLE, _ARC = "11", "15", "16"
"""The values of PARAMETRY_SPOJENI that are not straight."""


class Line(NamedTuple):
    corners: list[Corner]
    """The map pairs. Every second one of an arc is its middle."""
    is_arc: bool
    is_curve: bool
    """A smooth curve, whose shape between its points the file does not give."""
    codes: frozenset[str]
    """The quality codes of its points."""


Ring = list[Line]


class Boundaries:
    """SBP lists the points of each line."""

    def __init__(self, links: Block, points: MapPoints) -> None:
        corners = map(tuple, points.map_yx.tolist())
        self._points = {
            key: (corner, code)
            for key, corner, code in zip(points.keys, corners, points.map_quality.tolist())
            if not math.isnan(corner[0])
        }
        self._links: dict[str, dict[str, tuple[str, str]]] = defaultdict(dict)
        columns = (links[name] for name in ("HP_ID", "PORADOVE_CISLO_BODU", "BP_ID", "PARAMETRY_SPOJENI"))
        for line, place, point, joint, is_damaged in zip(*columns, links.damaged.tolist()):
            if line and not is_damaged:
                self._links[line][place] = point, joint
        self._lines: dict[str, Line] = {}

    def line(self, key: str) -> Line:
        """Raises if a point of it is missing: the line would cut that corner off."""
        if key not in self._lines:
            links = self._links[key]
            try:
                keys, joints = zip(*[links[str(place)] for place in range(1, max(len(links), 1) + 1)])
                corners, codes = zip(*[self._points[point] for point in keys])
            except KeyError:
                raise SurveyError("vfk_line_lacks_point", key=key) from None
            self._lines[key] = shaped_line(key, list(corners), set(joints) - {""}, frozenset(codes))
        return self._lines[key]


def shaped_line(key: str, corners: list[Corner], joints: set[str], codes: frozenset[str] = frozenset()) -> Line:
    """`joints` are the values of PARAMETRY_SPOJENI that its points have."""
    round_joints = [joint for joint in joints if joint.startswith((_CIRCLE, _ARC))]
    if not round_joints and len(corners) > 1:
        return Line(corners, False, _CURVE in joints, codes)
    if len(joints) == len(round_joints) == 1:
        kind, _, radius = round_joints[0].partition(" ")
        if kind == _ARC and len(corners) > 1 and len(corners) % 2:
            return Line(corners, True, False, codes)
        if kind == _CIRCLE and (circle := _circle(corners, radius)):
            return Line(circle, True, False, codes)
    raise SurveyError("vfk_line_shape", key=key)


def _circle(corners: list[Corner], radius: str) -> list[Corner]:
    """Two half circles, from a centre and a radius or from three points. Empty if these give no circle."""
    if len(corners) == 1 and radius.strip().replace(".", "", 1).isdecimal():
        centre, arm = complex(*corners[0]), complex(float(radius))
    elif len(corners) == 3:
        first, second, third = (complex(*corner) for corner in corners)
        b, c = second - first, third - first
        if abs(crossed := b.conjugate() * c - b * c.conjugate()) < 1e-6:
            return []
        arm = (b * abs(c) ** 2 - c * abs(b) ** 2) / crossed
        centre = first - arm
    else:
        return []
    quarters = [(place.real, place.imag) for place in (centre + arm * turn for turn in (1, 1j, -1, -1j))]
    start = corners[0] if len(corners) == 3 else quarters[0]
    return [start, *quarters[1:], start]


def close_rings(lines: Sequence[Line]) -> list[Ring]:
    """Lines join where their ends coincide. A walk that returns to a corner closes a ring, so a hole may touch."""
    ends: dict[Corner, list[int]] = defaultdict(list)
    for index, line in enumerate(lines):
        ends[line.corners[0]].append(index)
        ends[line.corners[-1]].append(index)
    for (y, x), meeting in ends.items():
        if len(meeting) % 2:
            raise SurveyError("vfk_open_boundary", y=y, x=x)
    rings = []
    for start, waiting in ends.items():
        walk: Ring = []
        corner, passed = start, {start: 0}
        while waiting or walk:
            index = ends[corner].pop()
            line = lines[index]
            walk.append(line if line.corners[0] == corner else Line(line.corners[::-1], *line[1:]))
            corner = walk[-1].corners[-1]
            ends[corner].remove(index)
            if (begin := passed.setdefault(corner, len(walk))) < len(walk):
                rings.append(walk[begin:])
                for step in walk[begin:-1]:
                    del passed[step.corners[-1]]
                del walk[begin:]
    return rings


def codes_of(lines: Iterable[Line]) -> set[str]:
    return set[str]().union(*(line.codes for line in lines))
