"""The tables of a geometric plan: the old and the new state, the coordinates, the soil units (annex 17.15 to 17.27)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, zip_longest

from ...core.cadastre.map import Corner, MapParcel, MapPoint
from ...core.cadastre.plan import NewParcel, Part, Plan
from ..paper.forms import WIDTH, Cell, Column, Strip, Typed, form, table, with_note
from ..paper.model import CENTRE, HAIR, RIGHT, THICK
from . import short_names

Row = list[str]
_AREA = (Column(5.6, RIGHT), Column(4.8, RIGHT, HAIR), Column(4.8, RIGHT, HAIR))
_NUMBER, _LAND = "Označení pozemku parc. číslem", "Druh pozemku|Způsob využití"
_OLD = ((_NUMBER, 14.5), ("Výměra parcely", 0), (_LAND, 19))
_NEW = (*_OLD, ("Typ stavby|Způsob využití", 13), ("Způs. určení výměr", 8.5))
_ACQUIRER = ("Naby- vatel", 8)
_COMPARED = (
    *(("katastru nemovitostí", 14.5), ("dřívější poz. evidenci", 11), ("Číslo listu vlastnictví", 12)),
    *(("Výměra dílu", 0), ("Označení dílu", 11)),
)
"""Each column's name and width. One of no width is an area, in hectares and square metres."""
_ADAPTED = (
    "Souřadnice bodů na dosavadní hranici pozemku určené měřením v terénu budou pro zápis do katastru nemovitostí "
    "upraveny podle dosavadního určení hranice lomovými body s kódem charakteristiky kvality souřadnic vyšším než 3. "
    "Důvodem je nerealizované zpřesnění této hranice, ke kterému je nutné doložit listinu prokazující shodu vlastníků "
    "na jejím průběhu [§ 50 odst. 1 písm. a) katastrálního zákona]."
)
"""The notice that annex 17.23 prescribes."""
_REMAINDER = "Výměra nového stavu se od dosavadní liší o {:+.0f} m², viz záznam výsledků výpočtu výměr."
_PARTS_DIFFER = "Součet výměr dílů parcely {} se od její výměry určené ze souřadnic liší o {:+.0f} m²."


def area_cells(area: float) -> Row:
    """Returns hectares, hundreds of square metres, and the rest: 10203 gives 1, 02, 03."""
    if area % 1:
        return ["", "", f"{area:.2f}"]
    digits = f"{area:.0f}"
    return [digits[:-4], digits[-4:-2], digits[-2:]]


def state_table(plan: Plan) -> list[Strip]:
    has_acquirers = any(parcel.acquirer for parcel in plan.parcels)
    heading, columns = _state_heading((_OLD, (*_NEW, *[_ACQUIRER] * has_acquirers), _COMPARED))

    def side_by_side(old: Sequence[Row], new: Sequence[Row]) -> list[Row]:
        return [
            [*(left or [""] * 5), *(right or []), *[""] * len(columns)][: len(columns)]
            for left, right in zip_longest(old, new)
        ]

    groups, waiting = [], list[Row]()
    for old in plan.old_parcels:
        waiting.append(_old_row(old))
        heirs = sorted((each for each in plan.parcels if each.main_source is old), key=lambda each: each.old is None)
        if heirs or old is plan.old_parcels[-1]:
            groups.append(side_by_side(waiting, [row for new in heirs for row in _new_rows(plan, new, has_acquirers)]))
            waiting = []
    before, after = sum(each.recorded for each in plan.old_parcels), sum(each.area for each in plan.parcels)
    sums = side_by_side([["celkem", *area_cells(before), ""]], [["celkem", *area_cells(after)]])
    notes = [_REMAINDER.format(after - before)] * (after != before)
    for parcel in plan.parcels:
        if difference := sum(round(part.area) for part in parcel.parts) - parcel.area:
            notes.append(_PARTS_DIFFER.format(parcel.number, difference))
    return with_note(table(heading, columns, [*groups, sums]), "\n".join(notes))


def _old_row(old: MapParcel) -> Row:
    return [str(old.number), *area_cells(old.recorded), short_names.land(old.land_type, old.land_use)]


def _new_rows(plan: Plan, new: NewParcel, has_acquirers: bool) -> Iterator[Row]:
    """A parcel that only loses land needs no comparison with the old state (annex 17.18)."""
    built = next((each for each in plan.buildings if each.parcel == new.number), None)
    own = [
        *(str(new.number), *area_cells(new.area), short_names.land(new.land_type, new.land_use)),
        *(
            Typed(short_names.building(built.building_type, built.building_use), f"building {new.number}")
            if built
            else "",
            new.method,
        ),
        *[new.acquirer] * has_acquirers,
    ]
    compared = list(map(_compared, new.parts)) if any(part.passes for part in new.parts) else [[]]
    if len(compared) > 1:
        compared.append(["celkem", "", "", *area_cells(new.area)])
    for number, row in enumerate(compared):
        yield [*([""] * len(own) if number else own), *row]


def _compared(part: Part) -> Row:
    """An export may lack the ownership sheets."""
    source = part.source
    sheet = source.sheet or Typed("", f"sheet of {source.number} to {part.number}")
    return [str(source.number), "", sheet, *area_cells(part.area), "celá" if part.is_whole else part.letter]


def _state_heading(sections: Sequence[Sequence[tuple[str, float]]]) -> tuple[Strip, list[Column]]:
    area = sum(column.width for column in _AREA)
    stretch = (WIDTH - 3 * area) / sum(width for section in sections for _name, width in section)
    cells, columns, starts, left = [], list[Column](), [], 0.0
    for section in sections:
        starts.append(left)
        top = 16.5 if section is _COMPARED else 12.5
        for number, (name, share) in enumerate(section):
            width = share * stretch or area
            columns += [Column(width, rule=THICK) if not number else Column(width)] if share else _AREA
            own_top = 22.0 if section is _COMPARED and number < 2 else top
            cells += _column_name(name, left, own_top, width, 28.0, is_area=not share)
            left += width
    new, compared, sources = starts[1], starts[2], (_COMPARED[0][1] + _COMPARED[1][1]) * stretch
    title = "VÝKAZ DOSAVADNÍHO A NOVÉHO STAVU ÚDAJŮ KATASTRU NEMOVITOSTÍ"
    cells += [
        Cell(0, 0, WIDTH, 7.5, title, size=4.2, align=CENTRE, is_bold=True),
        Cell(0, 7.5, new, 5, "Dosavadní stav", size=3.2, align=CENTRE),
        Cell(new, 7.5, WIDTH - new, 5, "Nový stav", size=3.2, align=CENTRE),
        Cell(compared, 12.5, WIDTH - compared, 4, "Porovnání se stavem evidence právních vztahů", align=CENTRE),
        Cell(compared, 16.5, sources, 5.5, "Díl přechází z pozemku označeného v", size=2.1, align=CENTRE),
    ]
    return form(cells), columns


def _column_name(name: str, left: float, top: float, width: float, bottom: float, *, is_area: bool) -> list[Cell]:
    if is_area:
        hectares = _AREA[0].width
        return [
            Cell(left, top, width, bottom - top - 4, name, size=2.1, align=CENTRE),
            Cell(left, bottom - 4, hectares, 4, "ha", align=CENTRE),
            Cell(left + hectares, bottom - 4, width - hectares, 4, "m²", align=CENTRE),
        ]
    names = name.split("|")
    height = (bottom - top) / len(names)
    return [
        Cell(left, top + row * height, width, height, each, size=2.1, align=CENTRE) for row, each in enumerate(names)
    ]


def coordinates_table(names: Mapping[MapPoint, str], notes: Mapping[MapPoint, str], *, is_adapted: bool) -> list[Strip]:
    """A measured pair is given where it differs from the map's. A new one that does so `is_adapted`."""
    if not names:
        return []
    measured = {point: point.position for point in names if point.position not in (None, point.yx)}
    pair = [("Y", Column(23, RIGHT)), ("X", Column(23, RIGHT))]
    named = [("Číslo bodu", Column(30, RIGHT)), *pair, ("Kód kvality", Column(14)), *pair * bool(measured)]
    named += [("Poznámka", Column(49))] * bool(notes)
    edges = list(accumulate((column.width for _name, column in named), initial=0.0))
    cells = [Cell(0, 0, edges[-1], 7, "Seznam souřadnic (S-JTSK)", size=3.4, align=CENTRE, is_bold=True)]
    cells.append(Cell(edges[1], 7, edges[4] - edges[1], 4, "Souřadnice pro zápis do KN", align=CENTRE))
    cells += [Cell(edges[4], 7, 46, 4, "Souřadnice určené měřením", align=CENTRE)] if measured else []
    for left, (name, column) in zip(edges, named):
        top = 7 if name in ("Číslo bodu", "Poznámka") else 11
        cells.append(Cell(left, top, column.width, 15 - top, name, align=CENTRE))
    rows = [
        [name, *_pair(point.yx), point.quality, *_pair(measured.get(point)) * bool(measured), notes.get(point, "")]
        for point, name in names.items()
    ]
    return with_note(table(form(cells), [column for _name, column in named], [rows]), _ADAPTED * is_adapted)


def _pair(corner: Corner | None) -> Row:
    return [f"{value:.2f}" for value in corner] if corner else ["", ""]


def soil_table(plan: Plan) -> list[Strip]:
    """Two lists side by side, as the form has them."""
    rows = [
        ["" if number else str(parcel.number), "", code, *area_cells(area), ""]
        for parcel in plan.parcels
        for number, (code, area) in enumerate(parcel.soil.items())
    ]
    if not rows:
        return []
    # A parcel's soil units stay in one list.
    half = next((row for row in range((len(rows) + 1) // 2, len(rows)) if rows[row][0]), len(rows))
    one = [Column(22, rule=THICK), Column(20), Column(18), *_AREA, Column(WIDTH / 2 - 75.2)]
    title = "Výkaz údajů o bonitovaných půdně ekologických jednotkách (BPEJ) k parcelám nového stavu"
    cells = [Cell(0, 0, WIDTH, 7, title, size=3.4, align=CENTRE, is_bold=True)]
    for left in (0, WIDTH / 2):
        cells += [
            Cell(left, 7, 42, 4, "Parcelní číslo podle", align=CENTRE),
            Cell(left, 11, 22, 6, "katastru nemovitostí", size=2.1, align=CENTRE),
            Cell(left + 22, 11, 20, 6, "zjednodušené evidence", size=2.1, align=CENTRE),
            Cell(left + 42, 7, 18, 10, "Kód BPEJ", align=CENTRE),
            *_column_name("Výměra", left + 60, 7, 15.2, 17, is_area=True),
            Cell(left + 75.2, 7, one[-1].width, 10, "BPEJ na dílu parcely", align=CENTRE),
        ]
    pairs = zip_longest(rows[:half], rows[half:], fillvalue=[""] * len(one))
    return table(form(cells), one * 2, [[[*first, *second] for first, second in pairs]])
