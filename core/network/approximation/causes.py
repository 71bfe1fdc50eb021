"""Says what is missing for each part that could not be placed."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ...arrays import Indices, Mask, Texts
from ...problems import Problem, problem
from ..model import HEIGHT, NEEDS, PLANE, Measured, Measurements
from .clusters import components
from .plane.parts import Parts
from .plane.single import Grade


def explain(
    ids: Texts,
    measurements: Measurements,
    wanted: Mask,
    placed: Mask,
    parts: Parts,
    verdicts: dict[tuple[int, int], Grade],
) -> dict[tuple[int, int], Problem]:
    """`wanted` and `placed` have a column for each part."""
    causes = {}
    loose = {point: grade for part, grade in parts.loose.items() for point in part.at if grade != Grade.TOO_FEW}
    for part in (PLANE, HEIGHT):
        left = np.flatnonzero(wanted[:, part] & ~placed[:, part]).tolist()
        if not left:
            continue
        own = measurements.select(np.flatnonzero(NEEDS[measurements.kind, part]))
        connections = _Connections(own, placed[:, part])
        for point in left:
            grade = verdicts.get((point, part), Grade.TOO_FEW)
            if not connections.rows[point]:
                cause = problem("unplaced_unmeasured") if part == PLANE else problem("unplaced_height_unmeasured")
            elif part == HEIGHT:
                cause = _of_height(point, connections, grade, bool(placed[point, PLANE]))
            else:
                if grade == Grade.TOO_FEW and point in parts.main.refused:
                    grade = parts.main.refused[point].grade
                cause = _of_position(
                    point, connections, loose.get(point, grade) if grade == Grade.TOO_FEW else grade, ids
                )
            causes[point, part] = cause
    return causes


class _Connections:
    """The groups of unplaced points that measurements connect, and the placed points that each hangs on."""

    def __init__(self, own: Measurements, placed: Mask) -> None:
        ends, count = own.ends, len(placed)
        pairs = np.concatenate([ends[:, :2], ends[own.back >= 0][:, ::2]])
        kinds = np.concatenate([own.kind, own.kind[own.back >= 0]])
        pairs, kinds = np.concatenate([pairs, pairs[:, ::-1]]), np.tile(kinds, 2)
        is_open = ~placed[pairs[:, 0]]
        pairs, kinds = pairs[is_open], kinds[is_open]
        inner = ~placed[pairs[:, 1]]
        label: Indices = components(count, *pairs[inner].T)
        self.group: list[int] = label.tolist()
        self.size: list[int] = np.bincount(label, minlength=count).tolist()
        self.rows: dict[int, set[tuple[int, int]]] = defaultdict(set)
        """The other end and the kind of each measurement of a point."""
        self.anchors: dict[int, set[int]] = defaultdict(set)
        self.kinds: dict[int, set[int]] = defaultdict(set)
        for (point, other), kind, is_inner in zip(pairs.tolist(), kinds.tolist(), inner.tolist()):
            self.rows[point].add((other, kind))
            self.kinds[self.group[point]].add(kind)
            if not is_inner:
                self.anchors[self.group[point]].add(other)


def _of_height(point: int, connections: _Connections, grade: Grade, has_position: bool) -> Problem:
    if not connections.anchors[connections.group[point]]:
        return problem("unplaced_height_unconnected")
    only_slopes = all(kind == Measured.SLOPE_DISTANCE for _, kind in connections.rows[point])
    if grade == Grade.MIRRORED or (only_slopes and has_position):
        return problem("unplaced_height_mirrored")
    return problem("unplaced_height_without_length")


def _of_position(point: int, connections: _Connections, grade: Grade, ids: Texts) -> Problem:
    group, rows = connections.group[point], connections.rows[point]
    anchors, others, kinds = connections.anchors[group], {other for other, _ in rows}, {kind for _, kind in rows}
    if grade == Grade.MIRRORED:
        return problem("unplaced_mirrored")
    if grade == Grade.CONTRADICTORY:
        return problem("unplaced_contradictory")
    if len(others) == 1:
        other = ids[min(others)]
        if kinds <= {Measured.DIRECTION, Measured.ANGLE, Measured.AZIMUTH, Measured.ZENITH}:
            return problem("unplaced_one_direction", other=other)
        if kinds <= {Measured.DISTANCE, Measured.SLOPE_DISTANCE, Measured.ZENITH}:
            return problem("unplaced_one_distance", other=other)
    if not anchors and connections.kinds[group].isdisjoint((Measured.Y, Measured.X)):
        return problem("unplaced_floating")
    if len(anchors) == 1 and connections.kinds[group].isdisjoint((Measured.AZIMUTH, Measured.DY, Measured.DX)):
        return problem("unplaced_turning", other=ids[min(anchors)])
    if len(anchors) == 1 and connections.kinds[group] <= {Measured.DIRECTION, Measured.ANGLE, Measured.AZIMUTH}:
        return problem("unplaced_unscaled", other=ids[min(anchors)])
    if grade == Grade.FLAT:
        return problem("unplaced_flat")
    return problem("unplaced_too_few") if connections.size[group] == 1 else problem("unplaced_no_start")
