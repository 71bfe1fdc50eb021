"""A plan's proposal of change in VFK, by chapter 1.5 of ČÚZK's description of the format."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import count

from ...core.cadastre.map import BOUNDARY_MARK, BUILDING, LabelKind, LineKind, MapLabel, MapLine, MapPoint, ParcelNumber
from ...core.cadastre.plan import NewParcel, Plan
from ...core.points.numbers import OWN_DIGITS, RECORD_DIGITS
from .blocks import PROPOSED
from .export import Export
from .writing import Row, VfkWriter

_NEW = {"STAV_DAT": 1, "PRIZNAK_KONTEXTU": 3}
_CANCELLED = {"STAV_DAT": 0, "PRIZNAK_KONTEXTU": 1}
_NEW_POINT, _OLD_POINT = 2, 0
"""Values of STAV_DAT."""
_STRAIGHT, _ARC = "3", "16"
"""Values of PARAMETRY_SPOJENI."""
_BLOCK_OF = {LineKind.BOUNDARY: "HP", LineKind.INNER: "DPM", LineKind.BUILDING: "OB"}
_ROLES = {LabelKind.NUMBER: "PC", LabelKind.NUMBER_BESIDE: "PPC", LabelKind.ARROW: "SPC"}
_CENTRED = 1
_OF_ITS_BUILDING = ("BUD_ID", "IDENT_BUD", "SOUCASTI")
_NOT_INHERITED = {
    **dict.fromkeys(
        ("DATUM_VZNIKU", "RIZENI_ID_VZNIKU", "CENA_NEMOVITOSTI", "DEFINICNI_BOD_PAR", "BUD_ID", "PS_ID"), ""
    ),
    **dict.fromkeys(("IDENT_BUD", "SOUCASTI", "IDENT_PS"), "n"),
}
"""What a new parcel does not take from its source."""


def write_proposal(plan: Plan, export: Export, origin: str, author: str) -> bytes:
    proposal = _Proposal(plan, export)
    proposal.cancel_old_state()
    proposal.add_new_state()
    return proposal.file.content(origin, author)


class _Proposal:
    def __init__(self, plan: Plan, export: Export) -> None:
        self.plan, self.export, self.blocks, self.file = plan, export, export.file.blocks, VfkWriter(export.file)
        # Any ID will do that is unique in its block, and none of the export's is so long.
        digits = max(max(map(len, block["ID"]), default=0) for block in self.blocks.values())
        self._ids = count(10**digits + 1)
        self._point_keys: dict[MapPoint, object] = {}
        self._parcel_keys = {each.number: each.old.key if each.old else next(self._ids) for each in plan.parcels}
        main = [each for each in plan.buildings if each.is_main]
        self._buildings = [(each.key or (next(self._ids) if each.building_type else ""), each) for each in main]
        """Each with its ID. One with no type has no record."""

    def _old_rows(self, block: str, column: str, keys: Collection[str]) -> Iterator[dict[str, str]]:
        source = self.blocks[block]
        for row, key in enumerate(source[column] if keys else ()):
            if key in keys and (copy := self.file.copy_of(block, row)).get("STAV_DAT") not in PROPOSED:
                yield copy

    def _cancel(self, block: str, column: str, keys: Collection[str]) -> list[dict[str, str]]:
        rows = list(self._old_rows(block, column, keys))
        for row in rows:
            self.file.add(block, {**row, **_CANCELLED})
        return rows

    def cancel_old_state(self) -> None:
        plan = self.plan
        keys = {parcel.key for parcel in plan.old_parcels}
        self._cancel("PAR", "ID", keys)
        self._cancel("BDP", "PAR_ID", keys)
        kept = {(each.old.key, code) for each in plan.parcels if each.old for code in each.protections}
        for row in self._old_rows("RZO", "PAR_ID", keys):
            if (row["PAR_ID"], row["ZPOCHR_KOD"]) not in kept:
                self.file.add("RZO", {**row, **_CANCELLED})
        used = set()
        for kind, block in _BLOCK_OF.items():
            lines = {line.key for line in plan.cancelled_lines if line.kind is kind}
            self._cancel(block, "ID", lines)
            used |= {row["BP_ID"] for row in self._cancel("SBP", f"{block}_ID", lines)}
        marks = {label.key for label in plan.cancelled_labels if label.kind is LabelKind.BOUNDARY_MARK}
        used |= {row["BP_ID"] for row in self._cancel("DPM", "ID", marks)}
        labels = {label.key for label in plan.cancelled_labels if label.kind is not LabelKind.BOUNDARY_MARK}
        self._cancel("OP", "ID", labels)
        self._cancel("SBM", "OP_ID", labels)
        for point in (point for point in plan.map.points if point.key in used):
            self._key_of(point)

    def add_new_state(self) -> None:
        plan = self.plan
        for parcel in plan.parcels:
            self._add_parcel(parcel)
        for side in (*plan.remaining_sides, *plan.new_sides):
            self._add_line(side, {"PAR_ID_1": 0, "DPM_TYPE": "LDPP", "KATUZE_KOD": plan.unit.code})
        for key, building in self._buildings:
            if key and not building.key:
                record = {"ID": key, "TYPBUD_KOD": building.building_type, "ZPVYBU_KOD": building.building_use}
                self.file.add("BUD", {**record, **_NEW})
            for side in building.outline:
                self._add_line(
                    side._replace(kind=LineKind.BUILDING, code=BUILDING), {"BUD_ID": key, "OBRBUD_TYPE": "OB"}
                )
        for label in plan.new_labels:
            self._add_label(label)
        for new in (each for each in plan.points if each.is_marked):
            mark = {
                "TYPPPD_KOD": BOUNDARY_MARK,
                "VELIKOST": 1.0,
                "UHEL": 0.0,
                "DPM_TYPE": "MEZ",
                "KATUZE_KOD": plan.unit.code,
            }
            self.file.add("DPM", {"ID": next(self._ids), **_NEW, **mark, "BP_ID": self._key_of(new.point)})
        self.file.add(
            "ZPMZ", {"KATUZE_KOD": plan.unit.code, "CISLO_ZPMZ": plan.record, "STAV_ZPMZ": 2, "TYPSOS_KOD": 1}
        )

    def _add_parcel(self, parcel: NewParcel) -> None:
        key, number = self._parcel_keys[parcel.number], parcel.number
        row: dict[str, object] = {**next(self._old_rows("PAR", "ID", {parcel.main_source.key}))}
        row |= {} if parcel.old else {**_NOT_INHERITED, **_number_columns(number)}
        row |= {"ID": key, "VYMERA_PARCELY": parcel.area, "ZPURVY_KOD": parcel.method}
        row |= {"DRUPOZ_KOD": parcel.land_type, "ZPVYPA_KOD": parcel.land_use}
        built = (key for key, each in self._buildings if number in (each.parcel, *each.further_parcels))
        building = parcel.building or next(built, "")
        for old in self._old_rows(
            "PAR", "ID", {each.source.key for each in parcel.parts if building == each.source.building != ""}
        ):
            row |= {column: old[column] for column in _OF_ITS_BUILDING if column in old}
        if building != row.get("BUD_ID", ""):
            row |= {"BUD_ID": building, "IDENT_BUD": "a" if building else "n", "SOUCASTI": "n"}
        self.file.add("PAR", {**row, **_NEW})
        for code, area in parcel.soil.items():
            self.file.add("BDP", {**_NEW, "PAR_ID": key, "BPEJ_KOD": code, "VYMERA": area})
        for code in () if parcel.old else parcel.protections:
            self.file.add("RZO", {"ID": next(self._ids), **_NEW, "ZPOCHR_KOD": code, "PAR_ID": key})

    def _add_line(self, side: MapLine, more: Row) -> None:
        block, key = _BLOCK_OF[side.kind], next(self._ids)
        self.file.add(block, {"ID": key, **_NEW, "TYPPPD_KOD": side.code, **more})
        for place, point in enumerate(side.points, 1):
            link = {"BP_ID": self._key_of(point), "PORADOVE_CISLO_BODU": place, f"{block}_ID": key}
            self.file.add(
                "SBP", {"ID": next(self._ids), **_NEW, **link, "PARAMETRY_SPOJENI": _ARC if side.is_arc else _STRAIGHT}
            )

    def _add_label(self, label: MapLabel) -> None:
        key = next(self._ids)
        parcel = next(key for number, key in self._parcel_keys.items() if str(number) == label.parcel)
        row = {"ID": key, **_NEW, "TYPPPD_KOD": label.code, "PAR_ID": parcel, "OPAR_TYPE": _ROLES[label.kind]}
        if not label.path:
            row |= {**_place(label.yx), "TEXT": label.text, "VELIKOST": label.size, "UHEL": label.angle}
        self.file.add("OP", {**row, "VZTAZNY_BOD": _CENTRED if label.text else ""})
        for place, corner in enumerate(label.path, 1):
            link = {"PORADOVE_CISLO_BODU": place, "OP_ID": key, "PARAMETRY_SPOJENI": _STRAIGHT}
            self.file.add("SBM", {**_NEW, **_place(corner), **link})

    def _key_of(self, point: MapPoint) -> object:
        """Returns the ID by which a row refers to the point. The first call adds the point to the proposal."""
        if point not in self._point_keys:
            self._point_keys[point] = self._add_old_point(point) if point.key else self._add_new_point(point)
        return self._point_keys[point]

    def _add_old_point(self, point: MapPoint) -> str:
        """The office finds it by its number."""
        drawn = self.file.copy_of("SOBR", self.export.points.keys.index(point.key))
        self.file.add("SOBR", {**drawn, "STAV_DAT": _OLD_POINT})
        for measured in self._old_rows("SPOL", "ID", {point.key}):
            self.file.add("SPOL", {**measured, "STAV_DAT": _OLD_POINT})
        return drawn["ID"]

    def _add_new_point(self, point: MapPoint) -> int:
        """The code stands with the pair that determines the boundary (annex 16.24)."""
        key, plan, own = next(self._ids), self.plan, int(point.id[-OWN_DIGITS:])
        full = self._unit_in_full_numbers() + plan.record * 10**OWN_DIGITS + own
        row = {"ID": key, "STAV_DAT": _NEW_POINT, "KATUZE_KOD": plan.unit.code, "CISLO_ZPMZ": plan.record}
        row |= {"CISLO_BODU": own, "UPLNE_CISLO": full}
        is_of_position = point.position is not None and point.quality == "3"
        self.file.add("SOBR", {**row, **_place(point.yx), "KODCHB_KOD": "" if is_of_position else point.quality})
        if point.position:
            row |= {"KATUZE_KOD_MER": plan.unit.code, "CISLO_ZPMZ_MER": plan.record}
            self.file.add(
                "SPOL", {**row, **_place(point.position), "KODCHB_KOD": point.quality if is_of_position else ""}
            )
        return key

    def _unit_in_full_numbers(self) -> int:
        """Old versions put the unit's ordinal number before the nine digits. The unit's other points show it."""
        points, nine_digits = self.blocks["SOBR"], 10 ** (RECORD_DIGITS + OWN_DIGITS)
        for row, (unit, sheet) in enumerate(zip(points["KATUZE_KOD"], points["CISLO_TL"])):
            if unit == self.plan.unit.code and not sheet:
                full = self.file.copy_of("SOBR", row).get("UPLNE_CISLO", "")
                return int(full) // nine_digits * nine_digits if full.isdecimal() else 0
        return 0


def _place(yx: tuple[float, float]) -> dict[str, object]:
    return {"SOURADNICE_Y": yx[0], "SOURADNICE_X": yx[1]}


def _number_columns(number: ParcelNumber) -> dict[str, object]:
    series = 1 if number.is_building_plot else 2
    return {
        "DRUH_CISLOVANI_PAR": series,
        "KMENOVE_CISLO_PAR": number.stem,
        "PODDELENI_CISLA_PAR": number.subdivision or "",
    }
