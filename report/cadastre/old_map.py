"""Draws the cadastral map as it stands, in black."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from ...core.cadastre.faces import open_ends
from ...core.cadastre.map import CadastralMap, Corner, LabelKind, LineKind, MapLabel, MapLine, MapParcel, box_around
from ..paper.drawing import NUMBER, SMALL, Drawing
from ..paper.model import BLACK, HAIR, RED, THIN, Label, View
from ..paper.shapes import arc, crosses, sides_of, upright
from ..paper.signs import BUILDING, CANCELLED, CLASP, MARKED, SIGNS, STREAM

SHORTEST_CLASPED = 5.0
_DASHES = {LineKind.EASEMENT: (3.0, 1.0)}
_OF_A_BUILDING = ("402", "403", "404", "405")
_LARGEST_BUILDING = 200.0
"""Metres. An outline is hatched only if it is whole, so this much beyond the window is looked at."""
_FARTHEST_NUMBER = 100.0
"""Metres. An export lacks some boundaries of the parcels at its edge, so a number from farther away is not trusted."""
_INSET, _DEGREES_A_GON = 6.0, 0.9


def corners_of(line: MapLine) -> list[Corner]:
    """An arc is given as short chords."""
    corners = [point.yx for point in line.points]
    if not line.is_arc:
        return corners
    return [corners[0], *(each for ends in zip(corners[::2], corners[1::2], corners[2::2]) for each in arc(*ends)[1:])]


def draw_map(
    drawing: Drawing,
    cadastral_map: CadastralMap,
    *,
    unnamed: Collection[str] = (),
    cancelled: Collection[MapLabel] = (),
    unclasped: Collection[frozenset[Corner]] = (),
    is_sketch: bool = False,
) -> None:
    """The caller names the parcels whose keys are `unnamed`. A sketch has its buildings hatched."""
    window = drawing.view.window
    # Any other, such as a power line, would be taken for a boundary.
    lines = [line for line in cadastral_map.lines_within(window) if line.kind is not LineKind.OTHER]
    for line in lines:
        corners = corners_of(line)
        drawing.line(corners, BLACK, HAIR if line.kind in _DASHES else THIN, _DASHES.get(line.kind, ()))
        if line.kind is LineKind.INNER and frozenset(corners[:2]) not in unclasped:
            drawing.sign_on(CLASP, corners, BLACK, 2 * SHORTEST_CLASPED)
    if is_sketch:
        reach = _LARGEST_BUILDING
        near = cadastral_map.lines_within((window[0] - reach, window[1] - reach, window[2] + reach, window[3] + reach))
        for outline in _closed_figures(line for line in near if line.kind is LineKind.BUILDING):
            drawing.hatch(list(map(corners_of, outline)))
    for label in cadastral_map.labels_within(window):
        _draw_label(drawing, label, is_cancelled=label in cancelled)
    keys = {line.key for line in lines if line.kind is LineKind.BOUNDARY}
    seen = [each for each in cadastral_map.parcels if any(line.key in keys for line in each.lines)]
    labels = labels_by_parcel(cadastral_map, {parcel.key for parcel in seen})
    bounds = [corners_of(line) for line in lines if line.kind is LineKind.BOUNDARY]
    for parcel in (each for each in seen if each.key not in unnamed):
        number = parcel_label(drawing, parcel, labels[parcel.key])
        if not open_ends(parcel.lines):
            drawing.name_area(number, list(map(corners_of, parcel.lines)), is_needed=False)
        elif any(label.kind is LabelKind.NUMBER for label in labels[parcel.key]):
            drawing.name_spot(_brought_in(number, drawing.view, cadastral_map), bounds)


def labels_by_parcel(cadastral_map: CadastralMap, keys: Collection[str]) -> dict[str, list[MapLabel]]:
    labels: dict[str, list[MapLabel]] = {key: [] for key in keys}
    for label in cadastral_map.labels:
        if label.parcel in labels:
            labels[label.parcel].append(label)
    return labels


def land_sign(labels: Iterable[MapLabel]) -> str:
    """Of a parcel with these labels. A stream's arrow has its own place and direction."""
    signs = (label.code for label in labels if label.kind is LabelKind.LAND_MARK)
    return next((sign for sign in signs if sign in SIGNS and sign != STREAM), "")


def parcel_label(drawing: Drawing, parcel: MapParcel, labels: Sequence[MapLabel]) -> Label:
    """At its definition point."""
    places = (label.yx for label in labels if label.kind is LabelKind.NUMBER)
    key = f"parcel {parcel.number}" if parcel.is_listed else f"parcel {parcel.number} {parcel.key}"
    at = drawing.view.spot(next(places, parcel.lines[0].points[0].yx))
    return Label(key, str(parcel.number), at, NUMBER, sign=land_sign(labels))


def _brought_in(number: Label, view: View, cadastral_map: CadastralMap) -> Label:
    """A number beyond the frame comes straight into it, unless a boundary lies in its way."""
    (left, top, right, bottom), (x, y) = view.frame, number.at
    at = min(max(x, left + _INSET), right - _INSET), min(max(y, top + _INSET), bottom - _INSET)
    if view.shows(number.at) or math.dist(at, number.at) * view.scale / 1000 > _FARTHEST_NUMBER:
        return number
    way = view.ground(number.at), view.ground(at)
    near = (line for line in cadastral_map.lines_within(box_around(way)) if line.kind is LineKind.BOUNDARY)
    return number if crosses(*way, sides_of(list(map(corners_of, near)))) else number._replace(at=at)


def _draw_label(drawing: Drawing, label: MapLabel, *, is_cancelled: bool) -> None:
    at, angle = drawing.view.spot(label.yx), -label.angle * _DEGREES_A_GON
    if label.kind is LabelKind.BOUNDARY_MARK:
        drawing.sign(MARKED, label.yx)
        if is_cancelled:
            drawing.sign(CANCELLED, label.yx, RED)
    elif label.code == STREAM or label.code in _OF_A_BUILDING:
        sign = STREAM if label.code == STREAM else BUILDING
        drawing.put(Label(f"sign {label.key}", "", at, SMALL, angle=angle, sign=sign, is_struck=is_cancelled))
    elif label.kind is LabelKind.OTHER and label.text:
        drawing.put(Label(f"name {label.key}", label.text, at, NUMBER, angle=upright(angle)))


def _closed_figures(lines: Iterable[MapLine]) -> Iterator[list[MapLine]]:
    """Yields each set of connected lines that has no loose end."""
    meeting = defaultdict(list)
    for line in lines:
        for end in (0, -1):
            meeting[line.points[end].yx].append(line)
    while meeting:
        figure, ends = dict[MapLine, None](), [next(iter(meeting))]
        while ends:
            for line in meeting.pop(ends.pop(), ()):
                figure[line] = None
                ends += [line.points[0].yx, line.points[-1].yx]
        if not open_ends(figure):
            yield list(figure)
