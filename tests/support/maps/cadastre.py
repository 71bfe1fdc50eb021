"""Made-up exports for geometric plans, and a proposal applied to its export by plain editing of the text."""

import csv
from collections import defaultdict

from qgis.core import QgsGeometry, QgsPointXY
from support.qgis_tools import points, run, table

Y, X, UNIT, RECORD = 745_000, 1_045_000, "600001", 50
_STATE = "STAV_DAT N2;PRIZNAK_KONTEXTU N1"
_POINT = (
    "ID N30;STAV_DAT N2;KATUZE_KOD N6;CISLO_ZPMZ N5;CISLO_TL N4;CISLO_BODU N12;UPLNE_CISLO N12;"
    "SOURADNICE_Y N10.2;SOURADNICE_X N10.2;KODCHB_KOD N2"
)
_PLACE, _NUMBER = (
    "SOURADNICE_Y N10.2;SOURADNICE_X N10.2",
    "DRUH_CISLOVANI_PAR N1;KMENOVE_CISLO_PAR N5;PODDELENI_CISLA_PAR N3",
)
_BLOCKS = {
    "PAR": f"ID N30;{_STATE};PKN_ID N30;PAR_TYPE T10;KATUZE_KOD N6;{_NUMBER};ZPURVY_KOD N1;DRUPOZ_KOD N2;ZPVYPA_KOD N4;"
    "VYMERA_PARCELY N9;TEL_ID N30;BUD_ID N30",
    "BDP": f"{_STATE};PAR_ID N30;BPEJ_KOD T5;VYMERA N9",
    "RZO": f"ID N30;{_STATE};ZPOCHR_KOD N4;PAR_ID N30",
    "SOBR": _POINT,
    "SPOL": _POINT,
    "SBP": f"ID N30;{_STATE};BP_ID N30;PORADOVE_CISLO_BODU N38;OB_ID N30;HP_ID N30;DPM_ID N30;PARAMETRY_SPOJENI T100",
    "SBM": f"PRIZNAK_KONTEXTU N1;PORADOVE_CISLO_BODU N38;{_PLACE};OP_ID N30;HBPEJ_ID N30",
    "HP": f"ID N30;{_STATE};TYPPPD_KOD N10;PAR_ID_1 N30;PAR_ID_2 N30",
    "OP": f"ID N30;{_STATE};TYPPPD_KOD N10;{_PLACE};TEXT T255;VELIKOST N10.2;UHEL N10.4;PAR_ID N30;OPAR_TYPE T10",
    "OB": f"ID N30;{_STATE};TYPPPD_KOD N10;BUD_ID N30",
    "HBPEJ": "ID N30;BPEJ_KOD_HRANICE_1 T5;BPEJ_KOD_HRANICE_2 T5",
    "OBPEJ": f"{_PLACE};BPEJ_KOD T5",
    "RECI": f"KATUZE_KOD N6;{_NUMBER};REZZPMZ_CISLO_ZPMZ N5",
}


class Arc(tuple):
    """The middle of an arc, among the corners of a ring."""


def box(left, top, right, bottom):
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def number_columns(number):
    stem, _, subdivision = number.removeprefix("st. ").partition("/")
    return {
        "DRUH_CISLOVANI_PAR": 1 if number.startswith("st.") else 2,
        "KMENOVE_CISLO_PAR": stem,
        "PODDELENI_CISLA_PAR": subdivision,
    }


class MadeUp:
    """Coordinates are metres from (Y, X). The points are 7-1, 7-2 and so on, as they first appear."""

    def __init__(self, code=3):
        self.code, self.codes, self.rows = code, {}, defaultdict(list)
        self.corners, self.sides = {}, {}

    def add(self, block, **values):
        key = len(self.rows[block]) + 1
        self.rows[block].append({"ID": key, "STAV_DAT": 0, "PRIZNAK_KONTEXTU": 3, "KATUZE_KOD": UNIT, **values})
        return key

    def name(self, corner):
        return f"7-{self.corners[corner]}"

    def parcel(self, number, *rings, area, at=None, soil=None, protection=None, **columns):
        usual = {
            "PAR_TYPE": "PKN",
            "ZPURVY_KOD": 2 if self.code == 3 else 0,
            "DRUPOZ_KOD": 2,
            "TEL_ID": len(self.rows["PAR"]) + 1,
        }
        key = self.add("PAR", **number_columns(number), VYMERA_PARCELY=area, **usual | columns)
        for ring in rings:
            ends = [place for place, corner in enumerate(ring) if not isinstance(corner, Arc)]
            for start, end in zip(ends, [*ends[1:], len(ring)]):
                side = tuple([*ring, ring[0]][start : end + 1])
                self.sides.setdefault(min(side, side[::-1]), []).append(key)
            for corner in ring:
                self.corners.setdefault(corner, len(self.corners) + 1)
        y, x = at or (sum(values) / len(values) for values in zip(*rings[0]))
        code = 28 if number.startswith("st.") else 18
        self.add("OP", TYPPPD_KOD=code, **place(y, x), TEXT=number.removeprefix("st. "), PAR_ID=key, OPAR_TYPE="PC")
        for unit, share in (soil or {}).items():
            self.add("BDP", PAR_ID=key, BPEJ_KOD=unit, VYMERA=share)
        if protection:
            self.add("RZO", PAR_ID=key, ZPOCHR_KOD=protection)
        return self

    def reserve(self, *numbers, record=RECORD):
        for number in numbers:
            self.add("RECI", **number_columns(number), REZZPMZ_CISLO_ZPMZ=record)
        return self

    def soil_line(self, corners, first, second):
        key = self.add("HBPEJ", BPEJ_KOD_HRANICE_1=first, BPEJ_KOD_HRANICE_2=second)
        for order, corner in enumerate(corners, 1):
            self.add("SBM", PORADOVE_CISLO_BODU=order, **place(*corner), HBPEJ_ID=key)

    def line(self, block, corners, joint="4", **values):
        key = self.add(block, **values)
        for order, corner in enumerate(corners, 1):
            point = self.corners.setdefault(corner, len(self.corners) + 1)
            self.add("SBP", BP_ID=point, PORADOVE_CISLO_BODU=order, **{f"{block}_ID": key}, PARAMETRY_SPOJENI=joint)

    def save(self, folder):
        for side, parcels in self.sides.items():
            self.line(
                "HP",
                side,
                "16" if len(side) == 3 else "4",
                TYPPPD_KOD=21900,
                **dict(zip(("PAR_ID_1", "PAR_ID_2"), parcels)),
            )
        self.sides = {}
        for block in ("SOBR", "SPOL"):
            self.rows[block] = []
        for corner, own in self.corners.items():
            code = self.codes.get(corner, self.code)
            point = {"ID": own, "CISLO_ZPMZ": 7, "CISLO_BODU": own, "UPLNE_CISLO": 70000 + own, **place(*corner)}
            self.add("SOBR", **point, KODCHB_KOD="" if code == 3 else code)
            if code == 3:
                self.add("SPOL", **point, KODCHB_KOD=3)
        return write_blocks(folder / "export.vfk", _BLOCKS, self.rows)


def place(y, x):
    return {"SOURADNICE_Y": f"{Y + y:.2f}", "SOURADNICE_X": f"{X + x:.2f}"}


def write_blocks(path, declarations, rows):
    lines = ['&HVERZE;"6.0"', '&HCODEPAGE;"UTF-8"']
    for block, declaration in declarations.items():
        columns = [column.split()[0] for column in declaration.split(";")]
        lines.append(f"&B{block};{declaration}")
        lines += [";".join([f"&D{block}", *(str(row.get(column, "")) for column in columns)]) for row in rows[block]]
    path.write_text("\r\n".join([*lines, "&K", ""]), encoding="utf-8")
    return str(path)


def read_blocks(path):
    """The declarations and the rows of a file. What its header orders is left out."""
    declarations, rows = {}, defaultdict(list)
    with open(path, encoding="latin-1", newline="") as file:
        for tag, *values in filter(None, csv.reader(file, delimiter=";")):
            if tag.startswith("&B"):
                declarations[tag[2:]] = ";".join(values)
            elif tag.startswith("&D") and tag[2:] in declarations:
                rows[tag[2:]].append(dict(zip((each.split()[0] for each in declarations[tag[2:]].split(";")), values)))
    return declarations, rows


def applied(export, proposal):
    """The rows of the export once the office has entered the proposal."""
    (_, rows), (_, change) = read_blocks(export), read_blocks(proposal)
    for block, changed in change.items():
        if block in ("SOBR", "SPOL"):
            rows[block] += [row for row in changed if row["STAV_DAT"] == "2"]
        elif block != "ZPMZ":
            for row in (row for row in changed if row["PRIZNAK_KONTEXTU"] == "1"):
                (old,) = (each for each in rows[block] if {**each, "PRIZNAK_KONTEXTU": "1"} == row)
                rows[block].remove(old)
            rows[block] += [row for row in changed if row["PRIZNAK_KONTEXTU"] == "3"]
    return rows


def state_of(rows):
    """Each parcel of a map with straight boundaries, by its number: its record, and the face round its number."""
    corners = {row["ID"]: QgsPointXY(-float(row["SOURADNICE_Y"]), -float(row["SOURADNICE_X"])) for row in rows["SOBR"]}
    links = defaultdict(list)
    for row in sorted(rows["SBP"], key=lambda row: int(row["PORADOVE_CISLO_BODU"])):
        links[row["HP_ID"]].append(corners[row["BP_ID"]])
    faces = QgsGeometry.polygonize(
        [QgsGeometry.fromPolylineXY(links[row["ID"]]) for row in rows["HP"]]
    ).asGeometryCollection()
    labels, state = defaultdict(list), {}
    for row in (row for row in rows["OP"] if row["OPAR_TYPE"] == "PC"):
        labels[row["PAR_ID"]].append(QgsPointXY(-float(row["SOURADNICE_Y"]), -float(row["SOURADNICE_X"])))
    for row in rows["PAR"]:
        number = "st. " * (row["DRUH_CISLOVANI_PAR"] == "1") + "/".join(
            filter(None, (row["KMENOVE_CISLO_PAR"], row["PODDELENI_CISLA_PAR"]))
        )
        (label,) = labels[row["ID"]]
        (face,) = (face for face in faces if face.boundingBox().contains(label) and face.contains(label))
        assert number not in state
        state[number] = row, face
    return state


def named(*rows):
    """`PARCELS` from rows of a number, a place, and further columns."""
    columns = dict.fromkeys(name for row in rows for name in (row[2] if len(row) > 2 else ()))
    features = [
        {"parcel": number, "wkt": f"Point({-Y - y} {-X - x})", **columns, **(more[0] if more else {})}
        for number, (y, x), *more in rows
    ]
    return table(features, "Point", "EPSG:5514", "numbers")


def plan_inputs(export, typed="", measured=None, parcels=(), quality=None, **more):
    inputs = {"MAP": export, "TYPED_BOUNDARIES": typed, "RECORD": RECORD}
    if measured:
        columns = {"quality": [quality.get(name, "3") for name in measured]} if quality else {}
        inputs["POINTS"] = points({name: (Y + y, X + x) for name, (y, x) in measured.items()}, **columns)
    return inputs | ({"PARCELS": named(*parcels)} if parcels else {}) | more


def planned(*inputs, **more):
    """Runs a plan without its papers."""
    papers = dict.fromkeys(("PLAN", "SKETCH", "TITLE_BLOCK"))
    return run("geometric_plan", **papers | plan_inputs(*inputs, **more))


def areas(result):
    return {row["id"]: row["area"] for row in result.rows()}


def corners(result):
    """By own number: the map pair and the position from (Y, X), and the code."""
    return {
        int(row["id"][-4:]): (
            *(round(row[name] - origin, 2) for name, origin in zip(("y_map", "x_map", "y", "x"), (Y, X) * 2)),
            row["quality"],
        )
        for row in result.rows("CORNERS")
    }
