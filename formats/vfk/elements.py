"""The elements that draw the map of a VFK file: its lines and its labels."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...core import sjtsk
from ...core.cadastre.map import (
    BOUNDARY_MARK,
    INNER_LINE,
    LAND_NUMBER,
    PLOT_NUMBER,
    Corner,
    LabelKind,
    LineKind,
    MapLabel,
    MapLine,
    MapPoint,
    SoilLine,
)
from ...core.problems import Problem, SurveyError
from ..tables.quantities import numbers_of
from .blocks import Block, VfkFile
from .boundaries import shaped_line
from .points import MapPoints

_LINE_KINDS = {"HP": LineKind.BOUNDARY, "OB": LineKind.BUILDING, "DPM": LineKind.OTHER, "ZVB": LineKind.EASEMENT}
_OF_A_PARCEL = {"PC": LabelKind.NUMBER, "PPC": LabelKind.NUMBER_BESIDE, "SPC": LabelKind.ARROW}
"""By OPAR_TYPE. Any other is the mark of a land type."""


def points_by_key(points: MapPoints) -> dict[str, MapPoint]:
    """Those of SOBR that can be read."""
    columns = points.listing.ids, points.map_yx, points.map_quality, points.listing.yx, points.has_position
    return {
        key: MapPoint(number, (y, x), quality, tuple(position) if has_position else None, key)
        for key, number, (y, x), quality, position, has_position in zip(points.keys, *(c.tolist() for c in columns))
        if not math.isnan(y)
    }


def rows_by(block: Block, column: str) -> dict[str, list[int]]:
    """Returns the rows that have each value of a column, such as the points of each line."""
    rows = defaultdict(list)
    if any(values := block[column]):
        for row in np.flatnonzero(~block.damaged).tolist():
            rows[values[row]].append(row)
    rows.pop("", None)
    return dict(rows)


def read_lines(file: VfkFile, name: str, points: Mapping[str, MapPoint]) -> dict[str, MapLine | Problem]:
    """Returns each line of the block `name` by its ID, or why it cannot be drawn."""
    block, links, lines = file.blocks[name], file.blocks["SBP"], dict[str, "MapLine | Problem"]()
    rows_of = rows_by(links, f"{name}_ID")
    places, keys, joints = links["PORADOVE_CISLO_BODU"], links["BP_ID"], links["PARAMETRY_SPOJENI"]
    kinds = {
        code: LineKind.INNER if code[:3] == INNER_LINE[:3] else _LINE_KINDS[name] for code in set(block["TYPPPD_KOD"])
    }
    for key, code, building in zip(block["ID"], block["TYPPPD_KOD"], block["BUD_ID"]):
        if name != "HP" and key not in rows_of:
            continue
        by_place = {places[row]: row for row in rows_of.get(key, ())}
        try:
            rows = [by_place[str(place)] for place in range(1, (len(by_place) or 1) + 1)]
            line = MapLine(kinds[code], code, tuple([points[keys[row]] for row in rows]), False, False, key, building)
            lines[key] = shaped_line(line, {joints[row] for row in rows if joints[row]})
        except KeyError:
            lines[key] = Problem("vfk_line_lacks_point", {"key": key})
        except SurveyError as error:
            lines[key] = error.problem
    return lines


def read_labels(
    file: VfkFile, points: Mapping[str, MapPoint], names: Sequence[str] = ("OP", "OB", "DPM")
) -> Iterator[MapLabel]:
    """Yields the texts and the marks of parcels, of buildings, and the further ones."""
    for name in names:
        block, paths = file.blocks[name], _paths(file.blocks["SBM"], f"{name}_ID") if "SBM" in file.blocks else {}
        sizes, angles = (np.nan_to_num(numbers_of(block[column])[0]).tolist() for column in ("VELIKOST", "UHEL"))
        columns = (block[column] for column in ("ID", "TYPPPD_KOD", "TEXT", "PAR_ID", "OPAR_TYPE", "BP_ID"))
        for place, size, angle, key, code, text, parcel, role, point in zip(_places(block), sizes, angles, *columns):
            path = paths.get(key, ())
            if corner := points[point].yx if point in points else path[0] if path else place:
                words = text if text.isascii() else file.text(text)
                yield MapLabel(_label_kind(name, code, role), code, corner, words, size, angle, parcel, key, path)


def _label_kind(block: str, code: str, role: str) -> LabelKind:
    if block == "OP":
        return LabelKind.NUMBER if code in (LAND_NUMBER, PLOT_NUMBER) else _OF_A_PARCEL.get(role, LabelKind.LAND_MARK)
    if block == "OB":
        return LabelKind.BUILDING_MARK
    return LabelKind.BOUNDARY_MARK if code == BOUNDARY_MARK else LabelKind.OTHER


def read_soil_lines(file: VfkFile) -> list[SoilLine]:
    block, paths = file.blocks["HBPEJ"], _paths(file.blocks["SBM"], "HBPEJ_ID")
    sides = zip(block["BPEJ_KOD_HRANICE_1"], block["BPEJ_KOD_HRANICE_2"])
    return [
        SoilLine(paths[key], (soil_code(first), soil_code(second)))
        for key, (first, second) in zip(block["ID"], sides)
        if len(paths.get(key, ())) > 1
    ]


def read_soil_labels(file: VfkFile) -> list[tuple[Corner, str]]:
    block = file.blocks["OBPEJ"]
    return [(place, soil_code(code)) for place, code in zip(_places(block), block["BPEJ_KOD"]) if place and code]


def soil_code(text: str) -> str:
    """Old versions keep the five digits in a numeric column, which drops the zeros in front."""
    return text.zfill(5) if text else ""


def _places(block: Block) -> list[Corner | None]:
    yx = sjtsk.unmirrored(np.column_stack([numbers_of(block[f"SOURADNICE_{axis}"])[0] for axis in "YX"]))
    is_read = sjtsk.in_range(yx) & ~block.damaged
    return [(y, x) if read else None for (y, x), read in zip(yx.tolist(), is_read.tolist())]


def _paths(links: Block, column: str) -> dict[str, tuple[Corner, ...]]:
    """The lines that do not run through points of the map."""
    if not (rows_of := rows_by(links, column)):
        return {}
    places, order = _places(links), numbers_of(links["PORADOVE_CISLO_BODU"])[0].tolist()
    return {
        key: tuple(filter(None, (places[row] for row in sorted(rows, key=order.__getitem__))))
        for key, rows in rows_of.items()
    }
