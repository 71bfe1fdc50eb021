"""The office's export as a cadastral map, with the records that a proposal of change must repeat."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...core.cadastre.map import (
    CadastralMap,
    LabelKind,
    MapLabel,
    MapLine,
    MapParcel,
    ParcelNumber,
    Reservation,
    Unit,
)
from ...core.files import Progress, unwatched
from ...core.problems import Problem, SurveyError, problem
from ..tables.quantities import numbers_of
from .blocks import IN_BLOCK, IN_HEADER, PROPOSED, Block, Headings, VfkFile, is_vfk, read_vfk
from .elements import PLOT_NUMBER, points_by_key, read_labels, read_lines, read_soil_labels, read_soil_lines, soil_code
from .parcels import NUMBER_COLUMNS, SIMPLIFIED, lines_by_parcel, parcel_number
from .points import POINT_BLOCKS, MapPoints, read_points

_PLACE = ("SOURADNICE_Y", "SOURADNICE_X")
_LABEL = ("ID", "TYPPPD_KOD", *_PLACE, "TEXT", "VELIKOST", "UHEL")
_OF_A_PARCEL = (
    *("KATUZE_KOD", "PAR_TYPE", "PKN_ID", "VYMERA_PARCELY", "DRUPOZ_KOD", "ZPVYPA_KOD", "ZPURVY_KOD"),
    *("TEL_ID", "MAPLIS_KOD", "BUD_ID"),
)
_LINK = ("PORADOVE_CISLO_BODU", "PARAMETRY_SPOJENI")


def _copied(*columns: str, required: tuple[str, ...] = (), with_proposed: bool = False) -> Headings:
    return Headings(required, columns, with_proposed, is_copied=True)


EXPORT_BLOCKS = {
    "PAR": _copied(*NUMBER_COLUMNS, *_OF_A_PARCEL, required=("ID", "KMENOVE_CISLO_PAR"), with_proposed=True),
    "BUD": Headings(()),
    "BDP": _copied("PAR_ID", "BPEJ_KOD", "VYMERA"),
    "RZO": _copied("PAR_ID", "ZPOCHR_KOD"),
    **{name: replace(headings, is_copied=True) for name, headings in POINT_BLOCKS.items()},
    "SBP": _copied(*_LINK, "OB_ID", "DPM_ID", "ZVB_ID", required=("BP_ID", "PORADOVE_CISLO_BODU", "HP_ID")),
    "SBM": _copied(*_LINK, *_PLACE, "OP_ID", "DPM_ID", "HBPEJ_ID"),
    "HP": _copied("TYPPPD_KOD", required=("ID", "PAR_ID_1", "PAR_ID_2")),
    "OP": _copied(*_LABEL, "PAR_ID", "OPAR_TYPE"),
    "OB": _copied(*_LABEL),
    "DPM": _copied(*_LABEL, "BP_ID"),
    "ZPMZ": Headings(()),
    "ZVB": Headings((), ("ID", "TYPPPD_KOD")),
    "HBPEJ": Headings((), ("ID", "BPEJ_KOD_HRANICE_1", "BPEJ_KOD_HRANICE_2")),
    "OBPEJ": Headings((), (*_PLACE, "BPEJ_KOD")),
    "RECI": Headings((), ("KATUZE_KOD", "REZZPMZ_CISLO_ZPMZ", *NUMBER_COLUMNS)),
    "TEL": Headings((), ("ID", "CISLO_TEL")),
    "MAPLIS": Headings((), ("ID", "OZNACENI_MAPOVEHO_LISTU")),
    "KATUZE": Headings((), ("KOD", "NAZEV", "OBCE_KOD"), places=(IN_HEADER, IN_BLOCK)),
    "OBCE": Headings((), ("KOD", "NAZEV", "OKRESY_KOD")),
    "OKRESY": Headings((), ("KOD", "NAZEV")),
}


@dataclass(frozen=True, eq=False)
class Export:
    file: VfkFile
    points: MapPoints
    map: CadastralMap


def read_export(path: Path, progress: Progress = unwatched) -> Export:
    """Refuses a map that is Slovak, not digital, or not in S-JTSK."""
    if not is_vfk(path) and _is_vgi(path):
        raise SurveyError("map_is_slovak", name=path.name)
    file = read_vfk(path, EXPORT_BLOCKS, lambda done: progress(0.5 * done))
    if not len(file.blocks["HP"]):
        raise SurveyError("map_not_digital", name=file.name)
    points = read_points(file)
    if points.listing.notes.only("not_sjtsk").failed.mean() > 0.5:
        raise SurveyError("map_not_sjtsk", name=file.name)
    by_key = points_by_key(points)
    boundaries = read_lines(file, "HP", by_key)
    progress(0.8)
    others = [line for name in ("OB", "DPM", "ZVB") for line in read_lines(file, name, by_key).values()]
    labels = list(read_labels(file, by_key))
    cadastral_map = CadastralMap(
        list(by_key.values()),
        [line for line in (*boundaries.values(), *others) if isinstance(line, MapLine)],
        labels,
        list(_parcels(file, boundaries, labels)),
        _units(file),
        list(_reservations(file.blocks["RECI"])),
        read_soil_lines(file),
        read_soil_labels(file),
    )
    return Export(file, points, cadastral_map)


def _is_vgi(path: Path) -> bool:
    """The format of the Slovak cadastre's maps."""
    return path.suffix.lower() == ".vgi"


def _parcels(
    file: VfkFile, boundaries: Mapping[str, MapLine | Problem], labels: Sequence[MapLabel]
) -> Iterator[MapParcel]:
    """Yields those that have a record, then those that the map only names."""
    block, keys_of_lines, listed = file.blocks["PAR"], lines_by_parcel(file.blocks["HP"]), set()
    sheets = dict(zip(file.blocks["TEL"]["ID"], file.blocks["TEL"]["CISLO_TEL"]))
    map_sheets = _names(file, "MAPLIS", "ID", "OZNACENI_MAPOVEHO_LISTU")
    soil, protections = defaultdict[str, dict[str, float]](dict), defaultdict[str, list[str]](list)
    shares = file.blocks["BDP"]
    for key, code, area in zip(shares["PAR_ID"], shares["BPEJ_KOD"], numbers_of(shares["VYMERA"])[0].tolist()):
        soil[key][soil_code(code)] = area
    for key, code in zip(file.blocks["RZO"]["PAR_ID"], file.blocks["RZO"]["ZPOCHR_KOD"]):
        protections[key].append(code)
    pending = {key for key, state in zip(block["ID"], block["STAV_DAT"]) if state in PROPOSED}
    over_simplified = set(block["PKN_ID"])

    def outline(key: str) -> tuple[list[MapLine], Problem | None]:
        lines = [boundaries[line] for line in keys_of_lines.get(key, ())]
        defects = [line for line in lines if isinstance(line, Problem)] if lines else [problem("vfk_no_boundary")]
        return [line for line in lines if isinstance(line, MapLine)], next(iter(defects), None)

    numbers = map(parcel_number, *(block[name] for name in NUMBER_COLUMNS))
    areas = numbers_of(block["VYMERA_PARCELY"])[0].tolist()
    columns = (block[name] for name in ("ID", "STAV_DAT", *_OF_A_PARCEL))
    for text, area, is_damaged, row in zip(numbers, areas, block.damaged.tolist(), zip(*columns)):
        key, state, unit, kind, _over, _area, land_type, land_use, method, ownership, map_sheet, building = row
        if state in PROPOSED or kind == SIMPLIFIED or not (number := ParcelNumber.read(text)):
            continue
        lines, defect = outline(key)
        if key in over_simplified:
            defect = problem("parcel_over_simplified")
        elif is_damaged or np.isnan(area):
            defect = problem("vfk_damaged_record")
        listed.add(key)
        yield MapParcel(
            *(key, number, lines, True, unit, area, land_type, land_use, method, ownership),
            *(sheets.get(ownership, ""), map_sheets.get(map_sheet, ""), building),
            *(soil.get(key, {}), protections.get(key, ()), defect, key in pending),
        )
    for label in labels:
        if label.kind is LabelKind.NUMBER and label.parcel not in listed and (number := ParcelNumber.read(label.text)):
            lines, defect = outline(label.parcel)
            listed.add(label.parcel)
            number = number._replace(is_building_plot=label.code == PLOT_NUMBER)
            yield MapParcel(label.parcel, number, lines, defect=defect)


def _names(file: VfkFile, block: str, key: str = "KOD", name: str = "NAZEV") -> dict[str, str]:
    return dict(zip(file.blocks[block][key], map(file.text, file.blocks[block][name])))


def _units(file: VfkFile) -> dict[str, Unit]:
    municipalities, districts = _names(file, "OBCE"), _names(file, "OKRESY")
    lies_in, belongs_to = _names(file, "KATUZE", name="OBCE_KOD"), _names(file, "OBCE", name="OKRESY_KOD")
    return {
        code: Unit(
            code, name, municipalities.get(lies_in[code], ""), districts.get(belongs_to.get(lies_in[code], ""), "")
        )
        for code, name in _names(file, "KATUZE").items()
    }


def _reservations(block: Block) -> Iterator[Reservation]:
    numbers = map(ParcelNumber.read, map(parcel_number, *(block[name] for name in NUMBER_COLUMNS)))
    for unit, record, number in zip(block["KATUZE_KOD"], block["REZZPMZ_CISLO_ZPMZ"], numbers):
        if number and record.isdecimal():
            yield Reservation(unit, int(record), number)
