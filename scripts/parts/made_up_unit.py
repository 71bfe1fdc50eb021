"""A made-up cadastral unit, written as the office's export in VFK 6.0. It has no person, and none of the plugin's code.

A place is a complex number, y + 1j * x. Parcels share their corners, and the boundaries follow from their outlines.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import TypeVar

UNIT, UNIT_NAME, MUNICIPALITY, DISTRICT = 600001, "Příkladov", 500001, 3999
ARABLE, GARDEN, ORCHARD, GRASS, WATER, BUILT_UP, OTHER = 2, 5, 6, 7, 11, 13, 14
"""The codes of land types."""
_MARKS = {GARDEN: 304, ORCHARD: 305, GRASS: 306, WATER: 803}
_FARMLAND = 27
"""The protection of the agricultural land fund."""
_SINCE, _NOW = "19.06.2017 15:00:06", "02.03.2026 09:00:00"
_HISTORY = "DATUM_VZNIKU D;DATUM_ZANIKU D;PRIZNAK_KONTEXTU N1"
_STATE = f"STAV_DAT N2;{_HISTORY};RIZENI_ID_VZNIKU N30;RIZENI_ID_ZANIKU N30"
_PLACE = "SOURADNICE_Y N10.2;SOURADNICE_X N10.2"
_POINT = (
    f"ID N30;STAV_DAT N2;KATUZE_KOD N6;CISLO_ZPMZ N5;CISLO_TL N4;CISLO_BODU N12;UPLNE_CISLO N12;{_PLACE};KODCHB_KOD N2"
)
_ELEMENT = f"ID N30;{_STATE};TYPPPD_KOD N10"
_TEXT = f"{_ELEMENT};{_PLACE};TEXT T255;VELIKOST N10.2;UHEL N10.4"
_VALID = "PLATNOST_OD D;PLATNOST_DO D"
_BLOCKS = {
    "PAR": f"ID N30;{_STATE};PKN_ID N30;PAR_TYPE T10;KATUZE_KOD N6;KATUZE_KOD_PUV N6;DRUH_CISLOVANI_PAR N1;"
    "KMENOVE_CISLO_PAR N5;ZDPAZE_KOD N1;PODDELENI_CISLA_PAR N3;DIL_PARCELY N1;MAPLIS_KOD N30;ZPURVY_KOD N1;"
    "DRUPOZ_KOD N2;ZPVYPA_KOD N4;TYP_PARCELY N1;VYMERA_PARCELY N9;CENA_NEMOVITOSTI N14.2;DEFINICNI_BOD_PAR T100;"
    "TEL_ID N30;PAR_ID N30;BUD_ID N30;IDENT_BUD T1;SOUCASTI T1;PS_ID N30;IDENT_PS T1",
    "BUD": f"ID N30;{_STATE};TYPBUD_KOD N1;CAOBCE_KOD N6;CISLO_DOMOVNI N4;CENA_NEMOVITOSTI N14.2;ZPVYBU_KOD N4;"
    "TEL_ID N30;DOCASNA_STAVBA T1;JE_SOUCASTI T1;PS_ID N30",
    "MAPLIS": f"ID N30;OZNACENI_MAPOVEHO_LISTU T100;{_VALID};MAPA T5",
    "KATUZE": f"KOD N6;OBCE_KOD N6;NAZEV T48;{_VALID};CISLO N3;CISELNA_RADA N1",
    "OBCE": f"KOD N6;OKRESY_KOD N4;NAZEV T48;{_VALID}",
    "OKRESY": f"KOD N4;KRAJE_KOD N2;NAZEV T32;{_VALID}",
    "RZO": f"ID N30;{_STATE};ZPOCHR_KOD N4;PAR_ID N30;BUD_ID N30;JED_ID N30;PS_ID N30",
    "BDP": f"{_STATE};PAR_ID N30;BPEJ_KOD T5;VYMERA N9",
    "TEL": f"ID N30;{_STATE};KATUZE_KOD N6;CISLO_TEL N4",
    "SOBR": _POINT,
    "SBP": f"ID N30;{_STATE};BP_ID N30;PORADOVE_CISLO_BODU N38;OB_ID N30;HP_ID N30;DPM_ID N30;"
    "PARAMETRY_SPOJENI T100;ZVB_ID N30",
    "SBM": f"{_HISTORY};PORADOVE_CISLO_BODU N38;{_PLACE};OP_ID N30;DPM_ID N30;HBPEJ_ID N30;PARAMETRY_SPOJENI T100",
    "HP": f"{_ELEMENT};PAR_ID_1 N30;PAR_ID_2 N30",
    "OP": f"{_TEXT};PAR_ID N30;OPAR_TYPE T10;VZTAZNY_BOD N2",
    "OB": f"{_ELEMENT};{_PLACE};VELIKOST N10.2;UHEL N10.4;BUD_ID N30;OBRBUD_TYPE T10",
    "DPM": f"{_TEXT};BP_ID N30;DPM_TYPE T10;VZTAZNY_BOD N2;KATUZE_KOD N6",
    "SPOL": f"{_POINT};KATUZE_KOD_MER N6;CISLO_ZPMZ_MER N5",
    "HBPEJ": f"{_ELEMENT};BPEJ_KOD_HRANICE_1 T5;BPEJ_KOD_HRANICE_2 T5;KATUZE_KOD N6",
    "OBPEJ": f"{_TEXT};BPEJ_KOD T5;KATUZE_KOD N6;VZTAZNY_BOD N2",
    "ZPMZ": "KATUZE_KOD N6;CISLO_ZPMZ N5;PPZ_ID N30;STAV_ZPMZ N1;MERICKY_NACRT T1;ZAPISNIK_PODROB_MERENI T1;"
    "VYPOCET_PROTOKOL_VYMER T1;TYPSOS_KOD N1",
    "RECI": "KATUZE_KOD N6;KMENOVE_CISLO_PAR N5;PODDELENI_CISLA_PAR N3;REZZPMZ_CISLO_ZPMZ N5;DRUH_CISLOVANI_PAR N1;"
    "RIZENI_ID N30",
}
_COLUMNS = {block: [column.split() for column in declared.split(";")] for block, declared in _BLOCKS.items()}
_USUAL = {
    **{"STAV_DAT": 0, "DATUM_VZNIKU": _SINCE, "PRIZNAK_KONTEXTU": 3, "RIZENI_ID_VZNIKU": 49000001010},
    **{"KATUZE_KOD": UNIT, "PLATNOST_OD": _SINCE, "PARAMETRY_SPOJENI": 4},
}
Vertex = TypeVar("Vertex")


@dataclass(frozen=True, eq=False)
class Corner:
    key: int
    name: str
    """Its short number, such as 12-5."""
    place: complex
    quality: int


@dataclass(frozen=True, eq=False)
class Parcel:
    key: int
    number: str
    corners: Sequence[Corner]
    area: int
    """As it is recorded."""


@dataclass
class MadeUpUnit:
    parcels: list[Parcel] = field(default_factory=list)
    _records: dict[str, list[str]] = field(default_factory=lambda: {block: [] for block in _BLOCKS})
    _keys: Iterator[int] = field(default_factory=lambda: count(70_000_001_010, 1000))
    _numbered: Counter[int] = field(default_factory=Counter)
    _sheets: dict[int, int] = field(default_factory=dict)
    _sides: dict[frozenset[Corner], tuple[tuple[Corner, Corner], list[int]]] = field(default_factory=dict)
    _soils: dict[str, list[complex]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._add("KATUZE", KOD=UNIT, OBCE_KOD=MUNICIPALITY, NAZEV=UNIT_NAME, CISLO=1, CISELNA_RADA=2)
        self._add("OBCE", KOD=MUNICIPALITY, OKRESY_KOD=DISTRICT, NAZEV=UNIT_NAME)
        self._add("OKRESY", KOD=DISTRICT, KRAJE_KOD=99, NAZEV="Vzorov")
        self._map_sheet = self._add("MAPLIS", OZNACENI_MAPOVEHO_LISTU="KMD")

    def corner(self, place: complex, record: int, quality: int = 3, *, is_marked: bool = False) -> Corner:
        """One of code 3 has a measured position, and any other has the map pair alone."""
        self._numbered[record] += 1
        own, place = self._numbered[record], complex(round(place.real, 2), round(place.imag, 2))
        values = {"CISLO_ZPMZ": record, "CISLO_BODU": own, "UPLNE_CISLO": f"{record}{own:04}", **_at(place)}
        key = self._add("SOBR", **values, KODCHB_KOD="" if quality == 3 else quality)
        if quality == 3:
            self._add("SPOL", **values, ID=key, KODCHB_KOD=3, KATUZE_KOD_MER=UNIT, CISLO_ZPMZ_MER=record)
        if is_marked:
            self._add("DPM", TYPPPD_KOD=105, VELIKOST=1, UHEL=0, BP_ID=key, DPM_TYPE="MEZ")
        return Corner(key, f"{record}-{own}", place, quality)

    def soil(self, code: str, outline: Sequence[complex]) -> None:
        """A convex soil unit. Give them all before the parcels."""
        self._soils[code] = [complex(round(each.real, 2), round(each.imag, 2)) for each in outline]
        label = {"TEXT": code, "BPEJ_KOD": code, "VELIKOST": 2.5, "UHEL": 0}
        self._add("OBPEJ", TYPPPD_KOD=1042, **label, **_at(sum(outline) / len(outline)))

    def parcel(
        self,
        number: str,
        rings: Sequence[Sequence[Corner]],
        land_type: int,
        sheet: int,
        *,
        land_use: int | str = "",
        label: complex | None = None,
        excess: int = 0,
    ) -> Parcel:
        """The first ring is the outer one. `excess` is what the recorded area has over that from coordinates."""
        outlines = [[corner.place for corner in ring] for ring in rings]
        area, label = round(_net_area(outlines)) + excess, label or sum(outlines[0]) / len(outlines[0])
        if sheet not in self._sheets:
            self._sheets[sheet] = self._add("TEL", CISLO_TEL=sheet)
        of_owner, building = {"TEL_ID": self._sheets[sheet]}, ""
        if land_type == BUILT_UP:
            house = {"TYPBUD_KOD": 1, "CISLO_DOMOVNI": len(self._records["BUD"]) + 1, "ZPVYBU_KOD": 7}
            building = str(self._add("BUD", **house, **of_owner, DOCASNA_STAVBA="n", JE_SOUCASTI="a"))
            mark = {"VELIKOST": 1, "UHEL": 0, "OBRBUD_TYPE": "ZDB", **_at(label + 2.4j)}
            self._add("OB", TYPPPD_KOD=404, BUD_ID=building, **mark)
        key = self._add(
            "PAR",
            **{"PAR_TYPE": "PKN", "MAPLIS_KOD": self._map_sheet, "DRUPOZ_KOD": land_type, "ZPVYPA_KOD": land_use},
            **{"VYMERA_PARCELY": area, "BUD_ID": building, "IDENT_PS": "n", **_parts_of(number), **of_owner},
            **dict.fromkeys(("IDENT_BUD", "SOUCASTI"), "a" if building else "n"),
            ZPURVY_KOD=2 if all(corner.quality == 3 for ring in rings for corner in ring) else 0,
        )
        text = {"TEXT": number.removeprefix("st. "), "VELIKOST": 1.7, "OPAR_TYPE": "PC", "VZTAZNY_BOD": 5}
        self._add("OP", TYPPPD_KOD=28 if number.startswith("st.") else 18, PAR_ID=key, UHEL=0, **text, **_at(label))
        if mark_code := _MARKS.get(land_type):
            self._add("OP", TYPPPD_KOD=mark_code, PAR_ID=key, VELIKOST=1, UHEL=0, OPAR_TYPE="ZDP", **_at(label - 3j))
        if land_type <= GRASS:
            self._add("RZO", ZPOCHR_KOD=_FARMLAND, PAR_ID=key)
            self._share_out_soil(key, outlines, area)
        for ends in (side for ring in rings for side in _sides_of(ring)):
            self._sides.setdefault(frozenset(ends), (ends, []))[1].append(key)
        self.parcels.append(Parcel(key, number, rings[0], area))
        return self.parcels[-1]

    def inner_line(self, corners: Sequence[Corner]) -> None:
        self._link(corners, DPM_ID=self._add("DPM", TYPPPD_KOD=21800, DPM_TYPE="LDPP"))

    def place_name(self, text: str, place: complex) -> None:
        self._add("DPM", TYPPPD_KOD=1009, TEXT=text, VELIKOST=3.4, UHEL=0, DPM_TYPE="TPP", VZTAZNY_BOD=5, **_at(place))

    def reserve(self, record: int, *numbers: str) -> None:
        """Opens a survey record, with the numbers for its new parcels."""
        self._add("ZPMZ", CISLO_ZPMZ=record, STAV_ZPMZ=1, TYPSOS_KOD=1)
        for number in numbers:
            self._add("RECI", REZZPMZ_CISLO_ZPMZ=record, RIZENI_ID=49000002010, **_parts_of(number))

    def write(self, path: Path) -> Path:
        self._draw_lines()
        lines = ['&HVERZE;"6.0"', f'&HVYTVORENO;"{_NOW}"', '&HPUVOD;"made up"', '&HCODEPAGE;"UTF-8"']
        lines += ['&HSKUPINA;"NEMO";"BDPA";"PKMP";"BPEJ";"GMPL";"REZE"', '&HJMENO;""', f'&HPLATNOST;"{_NOW}";"{_NOW}"']
        lines += ["&HZMENY;0", "&HPOLYG;0", "&HOSOBDATA;0", f"&HKATUZE;{_BLOCKS['KATUZE']}", *self._records["KATUZE"]]
        for block, declared in _BLOCKS.items():
            lines += [f"&B{block};{declared}", *self._records[block]]
        path.write_bytes("\r\n".join([*lines, "&K", ""]).encode())
        return path

    def _draw_lines(self) -> None:
        for ends, (left, *right) in self._sides.values():
            self._link(ends, HP_ID=self._add("HP", TYPPPD_KOD=21900, PAR_ID_1=left, PAR_ID_2=next(iter(right), "")))
        between: dict[frozenset[complex], tuple[tuple[complex, complex], list[str]]] = {}
        for code, outline in self._soils.items():
            for side in _sides_of(outline):
                between.setdefault(frozenset(side), (side, []))[1].append(code)
        for side, codes in between.values():
            key = self._add(
                "HBPEJ", TYPPPD_KOD=1040, BPEJ_KOD_HRANICE_1=codes[0], BPEJ_KOD_HRANICE_2="".join(codes[1:])
            )
            for order, place in enumerate(side, 1):
                self._add("SBM", PORADOVE_CISLO_BODU=order, HBPEJ_ID=key, **_at(place))
        self._sides, self._soils = {}, {}

    def _link(self, corners: Sequence[Corner], **line: int) -> None:
        for order, corner in enumerate(corners, 1):
            self._add("SBP", BP_ID=corner.key, PORADOVE_CISLO_BODU=order, **line)

    def _share_out_soil(self, parcel: int, outlines: Sequence[Sequence[complex]], area: int) -> None:
        exact = {code: _net_area([_clipped(ring, unit) for ring in outlines]) for code, unit in self._soils.items()}
        shares = {code: round(share) for code, share in exact.items() if share >= 0.5}
        if shares:
            shares[max(shares, key=shares.__getitem__)] += area - sum(shares.values())
        for code, share in shares.items():
            self._add("BDP", PAR_ID=parcel, BPEJ_KOD=code, VYMERA=share)

    def _add(self, block: str, /, **values: object) -> int:
        """Returns the record's ID."""
        key = next(self._keys)
        values = {"ID": key, **_USUAL, **values}
        cells = (
            f"{values.get(name, '')}" if kind[0] == "N" else f'"{values.get(name, "")}"'
            for name, kind in _COLUMNS[block]
        )
        self._records[block].append(f"&D{block};{';'.join(cells)}")
        return key


def _at(place: complex) -> dict[str, object]:
    return {"SOURADNICE_Y": f"{place.real:.2f}", "SOURADNICE_X": f"{place.imag:.2f}"}


def _parts_of(number: str) -> dict[str, object]:
    stem, _slash, subdivision = number.removeprefix("st. ").partition("/")
    series = 1 if number.startswith("st.") else 2
    return {"DRUH_CISLOVANI_PAR": series, "KMENOVE_CISLO_PAR": stem, "PODDELENI_CISLA_PAR": subdivision}


def _sides_of(ring: Sequence[Vertex]) -> list[tuple[Vertex, Vertex]]:
    return list(zip(ring, [*ring[1:], *ring[:1]]))


def _signed_area(ring: Sequence[complex]) -> float:
    return sum(((start - ring[0]).conjugate() * (end - ring[0])).imag for start, end in _sides_of(ring)) / 2


def _net_area(rings: Sequence[Sequence[complex]]) -> float:
    outer, *holes = (abs(_signed_area(ring)) for ring in rings)
    return outer - sum(holes)


def _clipped(ring: Sequence[complex], convex: Sequence[complex]) -> Sequence[complex]:
    """Returns the part of the ring that lies within the other."""
    for start, end in _sides_of(convex if _signed_area(convex) > 0 else convex[::-1]):
        kept = []
        for first, second in _sides_of(ring):
            inside, then = (((each - start) / (end - start)).imag for each in (first, second))
            if inside >= 0:
                kept.append(first)
            if inside * then < 0:
                kept.append(first + (second - first) * inside / (inside - then))
        ring = kept
    return ring
