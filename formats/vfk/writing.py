"""Writes the blocks of a VFK file for the office to import, with the columns of the export that it answers."""

from __future__ import annotations

import csv
from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime

from .blocks import VfkFile, column_names

Row = Mapping[str, object]
"""Values by column. One that the block does not have is left out."""
ENCODING = "iso8859-2"
_STATE = "STAV_DAT N2;DATUM_VZNIKU D;DATUM_ZANIKU D;PRIZNAK_KONTEXTU N1;RIZENI_ID_VZNIKU N30;RIZENI_ID_ZANIKU N30"
_ELEMENT = f"ID N30;{_STATE};TYPPPD_KOD N10"
_PLACE = "SOURADNICE_Y N10.2;SOURADNICE_X N10.2"
_POINT = (
    f"ID N30;STAV_DAT N2;KATUZE_KOD N6;CISLO_ZPMZ N5;CISLO_TL N4;CISLO_BODU N12;UPLNE_CISLO N12;{_PLACE};KODCHB_KOD N2"
)
_DECLARATIONS = {
    "PAR": "",
    "BUD": f"ID N30;{_STATE};TYPBUD_KOD N1;CAOBCE_KOD N6;CISLO_DOMOVNI N4;CENA_NEMOVITOSTI N14.2;"
    "ZPVYBU_KOD N4;TEL_ID N30",
    "BDP": f"{_STATE};PAR_ID N30;BPEJ_KOD T5;VYMERA N9",
    "RZO": f"ID N30;{_STATE};ZPOCHR_KOD N4;PAR_ID N30;BUD_ID N30;JED_ID N30",
    "SOBR": _POINT,
    "SBP": f"ID N30;{_STATE};BP_ID N30;PORADOVE_CISLO_BODU N38;OB_ID N30;HP_ID N30;DPM_ID N30;PARAMETRY_SPOJENI T100",
    "SBM": f"DATUM_VZNIKU D;DATUM_ZANIKU D;PRIZNAK_KONTEXTU N1;PORADOVE_CISLO_BODU N38;{_PLACE};OP_ID N30;DPM_ID N30;"
    "HBPEJ_ID N30;PARAMETRY_SPOJENI T100",
    "HP": f"{_ELEMENT};PAR_ID_1 N30;PAR_ID_2 N30",
    "OP": f"{_ELEMENT};{_PLACE};TEXT T255;VELIKOST N10.2;UHEL N10.4;PAR_ID N30;OPAR_TYPE T10;VZTAZNY_BOD N2",
    "OB": f"{_ELEMENT};{_PLACE};VELIKOST N10.2;UHEL N10.4;BUD_ID N30;OBRBUD_TYPE T10",
    "DPM": f"{_ELEMENT};{_PLACE};TEXT T255;VELIKOST N10.2;UHEL N10.4;BP_ID N30;DPM_TYPE T10;VZTAZNY_BOD N2",
    "ZPMZ": "KATUZE_KOD N6;CISLO_ZPMZ N5;PPZ_ID N30;STAV_ZPMZ N1;MERICKY_NACRT T1;ZAPISNIK_PODROB_MERENI T1;"
    "VYPOCET_PROTOKOL_VYMER T1;TYPSOS_KOD N1",
    "SPOL": f"{_POINT};KATUZE_KOD_MER N6;CISLO_ZPMZ_MER N5",
}
"""The blocks in their order, each with its columns in version 5.0. These serve where the export lacks the block."""


class VfkWriter:
    def __init__(self, answered: VfkFile) -> None:
        self._answered = answered
        self._rows: dict[str, list[Row]] = defaultdict(list)

    def copy_of(self, block: str, row: int) -> dict[str, str]:
        """Returns every value of a record of the export."""
        source = self._answered.blocks[block]
        values = next(csv.reader([source.records[row]], delimiter=";"))
        return dict(
            zip(column_names(source.declaration), (self._answered.text(each) if each else "" for each in values))
        )

    def add(self, block: str, row: Row) -> None:
        self._rows[block].append(row)

    def content(self, origin: str, author: str) -> bytes:
        header = {
            "VYTVORENO": f"{datetime.now():%d.%m.%Y %H:%M:%S}",
            "PUVOD": origin,
            "CODEPAGE": "WE8ISO8859P2",
            "JMENO": author,
        }
        lines = [f"&H{name};{_quoted(value)}" for name, value in header.items()]
        for block in filter(self._rows.get, _DECLARATIONS):
            declaration = self._answered.blocks[block].declaration or _DECLARATIONS[block]
            columns = [column.strip().partition(" ")[::2] for column in declaration.split(";")]
            lines.append(f"&B{block};{declaration}")
            lines += [
                ";".join([f"&D{block}", *(_cell(row.get(name, ""), kind) for name, kind in columns)])
                for row in self._rows[block]
            ]
        return "\r\n".join([*lines, "&K", ""]).encode(ENCODING, "replace")


def _cell(value: object, kind: str) -> str:
    if not kind.startswith("N"):
        return _quoted(str(value))
    return f"{value:.{kind.partition('.')[2] or 0}f}" if isinstance(value, float) else str(value)


def _quoted(text: str) -> str:
    """On one line. The sign ¤ would join the next line to it."""
    return '"' + " ".join(text.replace("¤", " ").split()).replace('"', '""') + '"'


def written_rows(content: bytes) -> dict[str, list[dict[str, str]]]:
    """Reads such a file back: the records of each block, the cancelled ones too."""
    columns, blocks = dict[str, list[str]](), defaultdict[str, list[dict[str, str]]](list)
    for tag, *values in csv.reader(content.decode(ENCODING).splitlines(), delimiter=";"):
        if tag.startswith("&B"):
            columns[tag[2:]] = column_names(";".join(values))
        elif tag.startswith("&D"):
            blocks[tag[2:]].append(dict(zip(columns[tag[2:]], values)))
    return blocks
