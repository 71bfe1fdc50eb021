"""The shapes of a VFK file's lines, and the rings that they close into."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ...core.cadastre.map import Corner, MapLine, MapPoint
from ...core.office.quality import least_accurate
from ...core.problems import SurveyError

_CURVE, _CIRCLE, _ARC = "11", "15", "16"
"""The values of PARAMETRY_SPOJENI that are not straight."""


Ring = list[MapLine]


def shaped_line(line: MapLine, joints: set[str]) -> MapLine:
    """Takes the line as straight through its points. `joints` are the values of PARAMETRY_SPOJENI that these have."""
    round_joints, points = [joint for joint in joints if joint.startswith((_CIRCLE, _ARC))], line.points
    if not round_joints and len(points) > 1:
        return line._replace(is_curve=True) if _CURVE in joints else line
    if len(joints) == len(round_joints) == 1:
        kind, _, radius = round_joints[0].partition(" ")
        if kind == _ARC and len(points) > 1 and len(points) % 2:
            return line._replace(is_arc=True)
        if kind == _CIRCLE and (circle := _circle([point.yx for point in points], radius)):
            own, quality = {point.yx: point for point in points}, least_accurate([point.quality for point in points])
            drawn = tuple(own.get(corner) or MapPoint("", corner, quality) for corner in circle)
            return line._replace(points=drawn, is_arc=True)
    raise SurveyError("vfk_line_shape", key=line.key)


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


def close_rings(lines: Sequence[MapLine]) -> list[Ring]:
    """Lines join where their ends coincide. A walk that returns to a corner closes a ring, so a hole may touch."""
    ends: dict[Corner, list[int]] = defaultdict(list)
    for index, line in enumerate(lines):
        ends[line.points[0].yx].append(index)
        ends[line.points[-1].yx].append(index)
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
            walk.append(
                line if line.points[0].yx == corner else MapLine(line.kind, line.code, line.points[::-1], *line[3:])
            )
            corner = walk[-1].points[-1].yx
            ends[corner].remove(index)
            if (begin := passed.setdefault(corner, len(walk))) < len(walk):
                rings.append(walk[begin:])
                for step in walk[begin:-1]:
                    del passed[step.points[-1].yx]
                del walk[begin:]
    return rings
