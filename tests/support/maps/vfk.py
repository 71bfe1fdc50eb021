"""Writes small VFK files. Coordinates are metres from `ORIGIN`."""

ORIGIN = (745_000.0, 1_045_000.0)
UNIT, UNIT_NAME, OWNER = "600001", 'Žďár; "Šťastný"', "Tajemná"
CODE_PAGES = {"UTF-8": "utf-8", "WE8ISO8859P2": "iso8859-2", "EE8MSWIN1250": "cp1250"}
_POINT = (
    "ID N30;STAV_DAT N2;KATUZE_KOD N6;CISLO_ZPMZ N5;CISLO_TL N4;CISLO_BODU N12;UPLNE_CISLO N12;"
    "SOURADNICE_Y N10.2;SOURADNICE_X N10.2;KODCHB_KOD N2"
)
_BLOCKS = {
    "OPSUB": "ID T255;PRIJMENI T100",
    "PAR": "ID N30;STAV_DAT N2;DATUM_ZANIKU D;PAR_TYPE T10;KATUZE_KOD N6;DRUH_CISLOVANI_PAR N1;KMENOVE_CISLO_PAR N5;"
    "PODDELENI_CISLA_PAR N3;DEFINICNI_BOD_PAR T100;VYMERA_PARCELY N9",
    "SOBR": _POINT,
    "SBP": "ID N30;BP_ID N30;PORADOVE_CISLO_BODU N38;OB_ID N30;HP_ID N30;PARAMETRY_SPOJENI T100",
    "HP": "ID N30;PAR_ID_1 N30;PAR_ID_2 N30",
    "SPOL": _POINT,
}


def full(own, record=791, unit=UNIT):
    return f"{unit}{record:05}{own:04}"


class Map:
    def __init__(self):
        self.records = {name: [] for name in _BLOCKS}
        self.records["OPSUB"].append(f'"1";"{OWNER}"')

    def point(self, own, y, x, code=3, *, shift=(0, 0), record=791, unit=UNIT, sheet="", state=0):
        """Gives its ID. `shift` leads from the map pair to the position, and None is a point with no position."""
        key = 10**11 + len(self.records["SOBR"])
        start = f"{key};{state};{unit};{record};{sheet};{own};{record}{own:04}"
        y, x = ORIGIN[0] + y, ORIGIN[1] + x
        self.records["SOBR"].append(f"{start};{y:.2f};{x:.2f};{'' if shift else code}")
        if shift:
            self.records["SPOL"].append(f"{start};{y + shift[0]:.2f};{x + shift[1]:.2f};{code}")
        return key

    def parcel(self, stem, area, subdivision="", *, series=2, kind="PKN", ended=""):
        key = len(self.records["PAR"]) + 1
        self.records["PAR"].append(f'{key};0;"{ended}";"{kind}";{UNIT};{series};{stem};{subdivision};"a;""b""";{area}')
        return key

    def line(self, points, left, right="", joint="4"):
        key, links = len(self.records["HP"]) + 1, self.records["SBP"]
        self.records["HP"].append(f"{key};{left};{right}")
        # Real files list the points of a line in no order.
        for place, point in reversed(list(enumerate(points, 1))):
            links.append(f'{len(links) + 1};{point};{place};;{key};"{joint}"')

    def text(self, code_page="UTF-8", without=()):
        name = UNIT_NAME.replace('"', '""')
        lines = ['&HVERZE;"6.0"', f'&HCODEPAGE;"{code_page}"', "&HZMENY;0", "&HKATUZE;KOD N6;NAZEV T48"]
        lines += [f'&DKATUZE;{UNIT};"{name}"', "&HPAR;ID N30;KMENOVE_CISLO_PAR N5", "&DPAR;1;5"]
        for block, columns in _BLOCKS.items():
            if block not in without:
                lines += [f"&B{block};{columns}", *(f"&D{block};{record}" for record in self.records[block])]
        return "\r\n".join([*lines, "&K", ""])

    def save(self, folder, code_page="UTF-8", without=(), edit=str):
        path = folder / "map.vfk"
        path.write_bytes(edit(self.text(code_page, without)).encode(CODE_PAGES[code_page]))
        return path


def two_parcels():
    """12/3 is 30 × 20 m, less the building plot 5 of 10 × 5 m within it. Points 1 to 4 and 11 to 14."""
    made = Map()
    outer = [made.point(1, 0, 0, shift=(0.05, -0.1)), made.point(2, 30, 0, 4), made.point(3, 30, 20, 6, shift=None)]
    outer.append(made.point(4, 0, 20))
    inner = [made.point(own, y, x) for own, y, x in ((11, 5, 5), (12, 15, 5), (13, 15, 10), (14, 5, 10))]
    garden, house = made.parcel(12, 550, 3), made.parcel(5, 50, series=1)
    made.line([*inner, inner[0]], house, garden)
    made.line(outer[:3], garden)
    made.line([outer[0], outer[3]], "", garden)
    made.line(outer[2:], garden)
    return made
