"""The parcels of a VFK file. PAR has their numbers and areas, and HP names the two parcels of each boundary line."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Floats, Points, Texts, texts
from ...core.cadastre.map import PLOT_NUMBER, LabelKind, MapLabel, MapLine, MapParcel, MapPoint, ParcelNumber
from ...core.files import Progress, unwatched
from ...core.office.quality import least_accurate
from ...core.problems import Problem, RowNotes, SurveyError, problem
from ..markup import collector_paused
from ..tables.quantities import numbers_of
from ..tables.table import BLOCK
from .blocks import Headings, VfkFile
from .boundaries import Ring, close_rings
from .elements import points_by_key, read_labels, read_lines
from .points import MapPoints

NUMBER_COLUMNS = ("DRUH_CISLOVANI_PAR", "KMENOVE_CISLO_PAR", "PODDELENI_CISLA_PAR")
PARCEL_BLOCKS = {
    "PAR": Headings(("ID", "KMENOVE_CISLO_PAR"), (*NUMBER_COLUMNS, "KATUZE_KOD", "PAR_TYPE", "VYMERA_PARCELY")),
    "HP": Headings(("ID", "PAR_ID_1", "PAR_ID_2")),
    "SBP": Headings(("BP_ID", "PORADOVE_CISLO_BODU", "HP_ID"), ("PARAMETRY_SPOJENI",)),
    "OP": Headings((), ("TYPPPD_KOD", "SOURADNICE_Y", "SOURADNICE_X", "TEXT", "PAR_ID", "OPAR_TYPE")),
}
_BUILDING_PLOT = "1"
SIMPLIFIED, OVER_SIMPLIFIED = "PZE", problem("parcel_over_simplified")


class Boundaries:
    def __init__(self, file: VfkFile, points: Mapping[str, MapPoint]) -> None:
        block, self.lines = file.blocks["HP"], read_lines(file, "HP", points)
        self._keys: dict[str, dict[str, None]] = defaultdict(dict)
        for key, left, right, is_damaged in zip(
            block["ID"], block["PAR_ID_1"], block["PAR_ID_2"], block.damaged.tolist()
        ):
            # A line with the same parcel on both sides bounds nothing.
            if left != right and not is_damaged:
                self._keys[left][key] = self._keys[right][key] = None
        self._keys.pop("", None)

    def __contains__(self, parcel: str) -> bool:
        return parcel in self._keys

    def of(self, parcel: str) -> tuple[list[MapLine], Problem | None]:
        """Returns the lines of the parcel with that ID, and the first reason why some are missing."""
        lines = [self.lines[key] for key in self._keys.get(parcel, ())]
        sound = [line for line in lines if isinstance(line, MapLine)]
        if lines and len(sound) == len(lines):
            return sound, None
        return sound, next((line for line in lines if isinstance(line, Problem)), problem("vfk_no_boundary"))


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
    simplified: int = 0
    """How many were left out as parcels of the simplified register, which the map does not draw."""
    definition_points: Points | None = None
    """Only where some parcels may reach beyond what was exported. NaN for one that has a record."""

    @cached_property
    def has_arcs(self) -> bool:
        return any(line.is_arc for rings in self.rings for ring in rings for line in ring)


@collector_paused()
def read_parcels(file: VfkFile, points: MapPoints, progress: Progress = unwatched) -> Parcels:
    """Returns those that have a record. If none has, it returns those that the map numbers."""
    block, boundaries = file.blocks["PAR"], Boundaries(file, points_by_key(points))
    if not len(block):
        labels = list(read_labels(file, {}, ["OP"]))
        unlisted = list(unlisted_parcels(boundaries, labels))
        return parcels_of_map(unlisted, labels, set(file.blocks["KATUZE"]["KOD"]), progress)
    rows = np.flatnonzero(
        [kind != SIMPLIFIED or key in boundaries for key, kind in zip(block["ID"], block["PAR_TYPE"])]
    )
    notes, areas = RowNotes(len(rows)), texts(block["VYMERA_PARCELY"])[rows]
    notes.fail(block.damaged[rows], "vfk_damaged_record")
    recorded = np.where(notes.failed, np.nan, numbers_of(areas.tolist())[0])
    notes.warn(np.isnan(recorded) & (areas != ""), "not_a_number", column="recorded", value=areas)
    outlines = _outlines(list(map(boundaries.of, texts(block["ID"])[rows].tolist())), notes, progress)
    ids = texts(list(map(parcel_number, *(block[name] for name in NUMBER_COLUMNS))))[rows]
    return Parcels(ids, texts(block["KATUZE_KOD"])[rows], recorded, *outlines, notes, len(block) - len(rows))


def unlisted_parcels(
    boundaries: Boundaries, labels: Iterable[MapLabel], listed: Container[str] = ()
) -> Iterator[MapParcel]:
    """Yields those that the map only numbers."""
    for key, label in _numbers(labels).items():
        if key not in listed and (number := ParcelNumber.read(label.text)):
            lines, defect = boundaries.of(key)
            yield MapParcel(key, number._replace(is_building_plot=label.code == PLOT_NUMBER), lines, defect=defect)


def parcels_of_map(
    parcels: Sequence[MapParcel], labels: Iterable[MapLabel], units: Collection[str], progress: Progress = unwatched
) -> Parcels:
    """Nothing says in which unit an unlisted parcel lies, unless the file has just one of `units`."""
    notes, numbers, unit = RowNotes(len(parcels)), _numbers(labels), min(units) if len(units) == 1 else ""
    places = [(np.nan, np.nan) if each.is_listed else numbers[each.key].yx for each in parcels]
    bounded = [(each.lines, None if each.defect == OVER_SIMPLIFIED else each.defect) for each in parcels]
    return Parcels(
        texts([str(each.number) for each in parcels]),
        texts([each.unit or unit for each in parcels]),
        np.array([each.recorded for each in parcels]),
        *_outlines(bounded, notes, progress),
        notes,
        definition_points=np.reshape(places, (-1, 2)),
    )


def _numbers(labels: Iterable[MapLabel]) -> dict[str, MapLabel]:
    return {label.parcel: label for label in labels if label.kind is LabelKind.NUMBER}


def _outlines(
    parcels: Sequence[tuple[Sequence[MapLine], Problem | None]], notes: RowNotes, progress: Progress
) -> tuple[Texts, list[list[Ring]]]:
    """Returns the quality code and the rings of each parcel, and notes why one has none."""
    quality, failures, curved = texts([""] * len(parcels)), [], []
    rings: list[list[Ring]] = [[] for _parcel in parcels]
    for row in np.flatnonzero(~notes.failed).tolist():
        if row % BLOCK == 0:
            progress(row / len(parcels))
        lines, defect = parcels[row]
        try:
            rings[row] = [] if defect else close_rings(lines)
        except SurveyError as error:
            defect = error.problem
        if defect:
            failures.append((row, defect))
        else:
            quality[row] = least_accurate({point.quality for line in lines for point in line.points})
            curved += [row] if any(line.is_curve for line in lines) else []
    notes.fail_each(failures)
    notes.remark(curved, "vfk_curve")
    return quality, rings


def parcel_number(series: str, stem: str, subdivision: str) -> str:
    """As the cadastre writes it: 123/4, or st. 5 for a building plot."""
    return ("st. " if series == _BUILDING_PLOT else "") + stem + (f"/{subdivision}" if subdivision.strip("0") else "")
