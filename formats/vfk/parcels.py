"""The parcels of a VFK file. PAR has their numbers and areas, and HP names the two parcels of each boundary line."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Floats, Texts, texts
from ...core.files import Progress, unwatched
from ...core.office.quality import least_accurate
from ...core.problems import RowNotes, SurveyError
from ..tables.quantities import numbers_of
from ..tables.table import BLOCK
from .blocks import Block, Headings, VfkFile
from .boundaries import Boundaries, Ring, close_rings, codes_of
from .points import MapPoints

NUMBER_COLUMNS = ("DRUH_CISLOVANI_PAR", "KMENOVE_CISLO_PAR", "PODDELENI_CISLA_PAR")
PARCEL_BLOCKS = {
    "PAR": Headings(("ID", "KMENOVE_CISLO_PAR"), (*NUMBER_COLUMNS, "KATUZE_KOD", "PAR_TYPE", "VYMERA_PARCELY")),
    "HP": Headings(("ID", "PAR_ID_1", "PAR_ID_2")),
    "SBP": Headings(("BP_ID", "PORADOVE_CISLO_BODU", "HP_ID"), ("PARAMETRY_SPOJENI",)),
}
_BUILDING_PLOT = "1"
SIMPLIFIED = "PZE"


@dataclass(frozen=True)
class Parcels:
    ids: Texts
    units: Texts
    recorded: Floats
    quality: Texts
    """The code of its least accurate corner, which sets the limit of its area."""
    rings: list[list[Ring]]
    """In no order. A parcel that has failed has none."""
    notes: RowNotes
    simplified: int
    """How many were left out as parcels of the simplified register, which the map does not draw."""

    @cached_property
    def has_arcs(self) -> bool:
        return any(line.is_arc for rings in self.rings for ring in rings for line in ring)


def read_parcels(file: VfkFile, points: MapPoints, progress: Progress = unwatched) -> Parcels:
    block, sides = file.blocks["PAR"], lines_by_parcel(file.blocks["HP"])
    keys = block["ID"]
    rows = np.flatnonzero([kind != SIMPLIFIED or key in sides for key, kind in zip(keys, block["PAR_TYPE"])])
    notes, areas = RowNotes(len(rows)), texts(block["VYMERA_PARCELY"])[rows]
    notes.fail(block.damaged[rows], "vfk_damaged_record")
    recorded = np.where(notes.failed, np.nan, numbers_of(areas.tolist())[0])
    notes.warn(np.isnan(recorded) & (areas != ""), "not_a_number", column="recorded", value=areas)

    boundaries, failures, curved = Boundaries(file.blocks["SBP"], points), [], []
    rings: list[list[Ring]] = [[] for _row in rows]
    quality = texts([""] * len(rows))
    for row in np.flatnonzero(~notes.failed).tolist():
        if row % BLOCK == 0:
            progress(row / len(rows))
        try:
            lines = [boundaries.line(key) for key in sides.get(keys[rows[row]], ())]
            rings[row], quality[row] = close_rings(lines), least_accurate(codes_of(lines))
        except SurveyError as error:
            failures.append((row, error.problem))
        else:
            curved += [row] if any(line.is_curve for line in lines) else []
    notes.fail_each(failures)
    notes.fail(np.array([not own for own in rings], dtype=bool), "vfk_no_boundary")
    notes.remark(curved, "vfk_curve")
    ids = texts(list(map(parcel_number, *(block[name] for name in NUMBER_COLUMNS))))[rows]
    units = texts(block["KATUZE_KOD"])[rows]
    return Parcels(ids, units, recorded, quality, rings, notes, len(block) - len(rows))


def lines_by_parcel(block: Block) -> dict[str, dict[str, None]]:
    """Each line once, in the order of the file. One with the same parcel on both sides bounds nothing."""
    sides: dict[str, dict[str, None]] = defaultdict(dict)
    for line, left, right, is_damaged in zip(block["ID"], block["PAR_ID_1"], block["PAR_ID_2"], block.damaged.tolist()):
        if left != right and not is_damaged:
            sides[left][line] = sides[right][line] = None
    sides.pop("", None)
    return sides


def parcel_number(series: str, stem: str, subdivision: str) -> str:
    """As the cadastre writes it: 123/4, or st. 5 for a building plot."""
    return ("st. " if series == _BUILDING_PLOT else "") + stem + (f"/{subdivision}" if subdivision.strip("0") else "")
