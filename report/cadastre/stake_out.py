"""The documentation of a boundary's stake-out (§ 90): the sketch, the list of coordinates and the protocol."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from itertools import accumulate

from ...core.angles import GON
from ...core.cadastre.map import Corner
from ...core.cadastre.staking.stake_out import StakeOut
from ...i18n import describe_all, language, tr
from ..paper.drawing import Drawing, sheet_for
from ..paper.forms import (
    ENTRY,
    MARGIN,
    TOP,
    WIDTH,
    Cell,
    Column,
    Strip,
    form,
    pages_of,
    paragraph,
    simple_table,
    table,
    with_note,
)
from ..paper.lettering import LEADING, wrapped
from ..paper.model import BLACK, CENTRE, LEFT, RED, THICK, Page, Paper, Text, lowered
from ..paper.signs import MARKED
from ..protocols.office import boundary_stake_out as protocol
from .fieldwork import Fieldwork, draw_survey
from .old_map import corners_of, draw_map

_LABELS, _BETWEEN = 48.0, 5.0
"""Millimetres: the width of the captions of the protocol, and the space between its parts."""
_LEAST_LINES = {"surveyor": 2, "client": 2, "sources": 4, "methods": 4, "marking": 2}
"""Room to add to a statement by hand."""
_MOST_LINES = 30


def stake_out_paper(staked: StakeOut, work: Fieldwork) -> Paper:
    with language("cs"):
        said = {each.key: each.text for each in protocol.statements(staked, work.particulars)}
        lists = pages_of([*_coordinates(staked), *_elements(staked), *_checks(staked)])
        pages = [_sketch(staked, work, said), *lists, *pages_of(_protocol(staked, work.particulars))]
    first = staked.names[staked.rows[0]]
    return Paper(" ".join(filter(None, ("Vytyčení", staked.unit.code, said["record"], f"({first})"))), pages)


def _sketch(staked: StakeOut, work: Fieldwork, said: Mapping[str, str]) -> Page:
    """The map is drawn from its map pairs, so the staked points stand at theirs."""
    targets = {staked.names[row]: _drawn_at(staked, staked.targets[row]) for row in staked.rows.tolist()}
    sides = [[_drawn_at(staked, end) for end in side] for side in staked.lengths.ends.tolist()]
    wanted = [*(station.point.yx for station in staked.stations), *(end for side in sides for end in side)]
    block = _title_block(staked, said)
    size, view = sheet_for([*targets.values()], wanted, staked.lengths.computed.tolist(), block.height + 3)
    drawing = Drawing(size, view)
    draw_map(drawing, staked.map, is_sketch=True)
    draw_survey(drawing, _as_drawn(staked), targets, str)
    numbers = set(staked.numbers.tolist())
    for line in {line.key: line for parcel in staked.parcels for line in parcel.lines}.values():
        step = 2 if line.is_arc else 1
        for start in range(0, len(line.points) - 1, step):
            if {line.points[start].id, line.points[start + step].id} <= numbers:
                drawing.line(corners_of(line._replace(points=line.points[start : start + step + 1])), RED, THICK)
    for name, corner in targets.items():
        drawing.sign(MARKED, corner, RED)
        drawing.name_point(name, name, corner, RED)
    for ends, places, computed in zip(staked.lengths.ends, sides, staked.lengths.computed.tolist()):
        taped, names = work.taped.get(frozenset(staked.points.ids[ends])), staked.short_numbers[ends]
        drawing.name_side(" ".join(names), f"-{taped:.2f}-" if taped else f"({computed:.2f})", places[0], places[1])
        drawing.name_point(names[1], names[1], places[1], BLACK)
    return drawing.page("Vytyčovací náčrt", lowered(block.items, size[1] - TOP - block.height))


def _drawn_at(staked: StakeOut, point: int) -> Corner:
    y, x = staked.points.map_yx[point].tolist()
    return (y, x) if math.isfinite(y) else (float(staked.points.y[point]), float(staked.points.x[point]))


def _as_drawn(staked: StakeOut) -> Fieldwork:
    """Only the stations of the stake-out belong in its sketch, whatever else the job has measured."""
    stations = staked.stations
    control = [point for station in stations for point in (station.point, *station.orientations)]
    return Fieldwork(
        places={point.number: point.yx for point in control},
        orientations=[(each.point.number, other.number) for each in stations for other in each.orientations],
        side_shots=[(each.point.number, staked.names[row]) for each in stations for row in each.targets],
        given=frozenset(point.number for point in control if point.is_given),
    )


def _title_block(staked: StakeOut, said: Mapping[str, str]) -> Strip:
    legend = "Červeně vytyčené body a hranice, modře záměry.\nDélka v závorce je určena ze souřadnic."
    cells = [
        Cell(0, 0, 65, 12, "Vyhotovitel", "sketch surveyor", said["surveyor"]),
        Cell(65, 0, 50, 12, "Katastrální území", "sketch unit", said["unit"]),
        Cell(115, 0, 45, 12, "Obec", "sketch municipality", said["municipality"]),
        Cell(160, 0, 25, 12, "Číslo ZPMZ", "sketch record", said["record"]),
        Cell(0, 12, 115, 12, "Způsob označení bodů", "sketch marking", said["marking"]),
        Cell(115, 12, 70, 12, legend),
    ]
    block = form(cells)
    if not protocol.objection(staked):
        return block
    warning = Text("Vytyčení není dokončeno: viz kontrolní měření.", (MARGIN, 2.0), ENTRY, LEFT, True, RED)
    return Strip(block.height + 5, [warning, *lowered(block.items, 5)])


def _metres(value: float, decimals: int = 2) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}" if math.isfinite(value) else ""


def _coordinates(staked: StakeOut) -> list[Strip]:
    points, rows = staked.points, []
    for point in staked.targets[staked.rows].tolist():
        position, drawn = points.yx[point].tolist(), points.map_yx[point].tolist()
        pairs = map(_metres, [*position, *drawn])
        rows.append([points.ids[point], staked.short_numbers[point], *pairs, points.quality[point]])
    names = "Úplné číslo bodu", "Bod", "Y pro vytyčení", "X pro vytyčení", "Y obrazu", "X obrazu", "Kód kvality"
    columns = [(name, Column(width)) for name, width in zip(names, (36, 23, 27, 27, 27, 27, 18))]
    return simple_table("Seznam souřadnic vytyčených lomových bodů (S-JTSK)", columns, rows)


def _elements(staked: StakeOut) -> list[Strip]:
    rows = []
    for station in staked.stations:
        rows.append([station.point.number, "", *map(_metres, station.point.yx), "", ""])
        places = {each.number: each.yx for each in station.orientations}
        for sight in staked.sights(station):
            name = f"{sight.target} (orientace)" if sight.is_orientation else sight.target
            yx = map(_metres, places[sight.target]) if sight.is_orientation else ("", "")
            rows.append(["", name, *yx, _metres(sight.bearing / GON, 4), _metres(sight.distance)])
    names = "Stanovisko", "Cíl", "Y", "X", "Směrník [gon]", "Délka v S-JTSK [m]"
    columns = [(name, Column(width)) for name, width in zip(names, (30, 41, 27, 27, 30, 30))]
    return simple_table("Vytyčovací prvky", columns, rows)


def _checks(staked: StakeOut) -> Iterator[Strip]:
    pegs, lengths, is_open = staked.pegs, staked.lengths, staked.notes.failed | staked.notes.warned
    rows = [
        [name, *(_metres(value, 3) for value in (*delta, dp, limit)), "nepotvrzen" if doubted else "vyhovuje"]
        for name, delta, dp, limit, doubted in zip(staked.names, pegs.delta, pegs.dp, pegs.limit, is_open)
    ]
    names = "Bod", "Δy [m]", "Δx [m]", "Δp [m]", "Mezní odchylka [m]", "Výsledek"
    columns = [(name, Column(width)) for name, width in zip(names, (35, 30, 30, 30, 30, 30))]
    alike: dict[str, list[str]] = {}
    for row, problems in sorted(staked.notes.problems().items()):
        alike.setdefault(describe_all(problems), []).append(staked.names[row])
    notes = [describe_all(pegs.findings), *(f"{', '.join(own)}: {note}" for note, own in alike.items())]
    yield from with_note(simple_table("Kontrolní měření", columns, rows), "\n".join(filter(None, notes)))
    values = zip(lengths.computed, lengths.measured, lengths.measured - lengths.computed, lengths.limit)
    rows = [[*ends, *map(_metres, side)] for ends, side in zip(staked.short_numbers[lengths.ends], values)]
    names = "Z bodu", "Na bod", "Ze souřadnic [m]", "Z měření [m]", "Rozdíl [m]", "Mezní rozdíl [m]"
    yield from simple_table("Kontrolní délky", [(name, column) for name, (_, column) in zip(names, columns)], rows)


def _protocol(staked: StakeOut, particulars: Mapping[str, str]) -> Iterator[Strip]:
    yield Strip(10.0, [Text(tr(protocol.TITLE), (MARGIN + WIDTH / 2, 4.0), 4.5, CENTRE, is_bold=True)])
    if objection := protocol.objection(staked):
        yield from (
            each._replace(items=[item._replace(colour=RED) for item in each.items]) for each in paragraph(objection)
        )
    for key, label, text in protocol.statements(staked, particulars):
        lines = len(wrapped(text, ENTRY, WIDTH - _LABELS - 4))
        yield _entry(key, tr(label), text, min(max(lines, _LEAST_LINES.get(key, 1)), _MOST_LINES))
    yield Strip(_BETWEEN)
    widths = 25.0, 65.0, 45.0, 50.0
    labels = "Parcela", *(tr(field.label) for field in protocol.OF_AN_OWNER)
    heading = [
        Cell(left, 7, width, 7, label, align=CENTRE)
        for left, width, label in zip(accumulate(widths, initial=0.0), widths, labels)
    ]
    title = Cell(0, 0, WIDTH, 7, tr(protocol.OWNERS), size=3.4, align=CENTRE, is_bold=True)
    rows = [[[name, "\n" * 3, "", ""]] for name in protocol.parcel_names(staked)]
    owners = table(form([title, *heading]), list(map(Column, widths)), rows)
    yield from with_note(owners, protocol.unnamed_neighbour(staked))
    # One strip, so that no page begins with a bare signature.
    closing = [
        *paragraph(tr(protocol.CONFIRMATION), ENTRY),
        *(_entry(key, tr(label), "", 4) for key, label in protocol.CLOSING),
    ]
    tops = list(accumulate((strip.height for strip in closing), initial=0.0))
    yield Strip(tops[-1], [item for strip, top in zip(closing, tops) for item in lowered(strip.items, top)])


def _entry(key: str, caption: str, text: str, lines: int) -> Strip:
    height = 3.0 + lines * ENTRY * LEADING
    return form(
        [Cell(0, 0, _LABELS, height, caption, size=2.6), Cell(_LABELS, 0, WIDTH - _LABELS, height, "", key, text)]
    )
