"""The look of each kind of result. A status differs by shape or dashes as well as by colour."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsSymbol

from ...core.fieldwork.jobs.all_points import GIVEN
from ...core.problems import FAILED, OK, WARNING
from ...i18n import status_name, tr, value_name
from .labels import along_line, at_line_end, beside_point, inside_polygon, set_labels, vary
from .subject import Subject, has_status, number
from .symbols import AMBER, BLACK, BLUE, GREEN, GREY, RED, Entry, area, arrow, line, marker, set_legend

_SHORTEST_LABELLED = 45.0
"""Millimetres on the map: a bearing and a distance, with room for the points at both ends."""
_SHORT_NUMBER = (
    r"regexp_replace(id, '^(?:[0-9]{6})?(?=[0-9]{9}$)0{0,4}([0-9]+?)(?=[0-9]{4}$)0{0,3}([0-9]+)$', '\\1-\\2')"
)
_OF_THE_CADASTRE = (
    f"\"method\" = '{GIVEN}' AND regexp_match(id, '^(?!0009)[0-9]{{6}}(?!0{{5}})[0-9]{{5}}[0-3][0-9]{{3}}$')"
)
"""A given detail point with a full number. Control points are of the unit 0009, of the record 0, or past 4000."""
_SMALLEST_NUMBERED, _SMALLEST_DOTTED = 750, 2500
"""The scales down to which a point of the cadastre has its number, and is drawn at all among the surveyor's."""


def style_points(subject: Subject, known: bool) -> None:
    is_station = subject.has("station")
    if subject.has("y_map"):
        _cadastral_points(subject)
        return
    has_given = not (known or is_station) and subject.has("method", "status") and subject.may_have_given
    if known:
        set_legend(subject.layer, [Entry(tr("Known point"), marker("equilateral_triangle", BLACK, 4.2))])
    else:
        sound = marker("equilateral_triangle", BLUE, 4.6) if is_station else marker("circle", BLUE, 2.4)
        doubtful = marker("diamond", AMBER, 4.6 if is_station else 3.6)
        entries = _by_status(subject, sound, doubtful, marker("cross_fill", RED, 3.8))
        if has_given:
            # The map's points lie under the surveyor's own.
            given, of_map = _given_points()
            entries = [of_map, entries[0], given, *entries[1:]]
        set_legend(subject.layer, entries)
    if has_given:
        is_crowded = f"@map_scale > {_SMALLEST_NUMBERED} AND {_OF_THE_CADASTRE}"
        label = beside_point(f"if({is_crowded}, NULL, {_SHORT_NUMBER})", 7)
        label.isExpression = True
        vary(label, _OF_THE_CADASTRE, Color=(f"'{GREY}'", f"'{BLACK}'"), Size=(7, 9), Priority=(2, 7))
        set_labels(subject.layer, label)
    elif column := "station" if is_station else subject.id_column:
        set_labels(subject.layer, beside_point(column, 9 if known or is_station else 7))


def _given_points() -> list[Entry]:
    is_given, of_map = f"\"method\" = '{GIVEN}' AND {has_status(OK)}", f"{_OF_THE_CADASTRE} AND {has_status(OK)}"
    return [
        Entry(
            value_name("method", GIVEN), marker("equilateral_triangle", BLACK, 4.2), f"{is_given} AND NOT ({of_map})"
        ),
        Entry(tr("of the cadastral map"), marker("circle", BLACK, 1.2), of_map, _SMALLEST_DOTTED),
    ]


def _cadastral_points(subject: Subject) -> None:
    """They are many, so they are small dots. Their short numbers show once the map is zoomed in."""
    marks = marker("circle", BLACK, 1.4), marker("diamond", AMBER, 3.6), marker("cross_fill", RED, 3.8)
    set_legend(subject.layer, _by_status(subject, *marks))
    label = beside_point(_SHORT_NUMBER, 3)
    label.isExpression = label.scaleVisibility = True
    label.minimumScale = _SMALLEST_NUMBERED
    set_labels(subject.layer, label)


def style_lines(subject: Subject) -> None:
    if subject.has("residual", "status"):
        _measurements(subject)
    elif subject.has("id", "vp", "used", "magnified", "status"):
        _residual_vectors(subject)
    elif subject.has("measured", "diff"):
        set_legend(subject.layer, _outlines(subject, line, BLUE, 0.3))
        text = _joined(subject.amount("measured"), f"'Δ ' || {subject.amount('diff')}")
        set_labels(subject.layer, along_line(text, BLACK, 25))
    else:
        _sights(subject)


def style_polygons(subject: Subject) -> None:
    # A geometric plan has its new state in red.
    is_new_state = subject.has("area_exact", "method")
    entries, colour = (
        _outlines(subject, area, *((RED, 0.6) if is_new_state else (BLUE, 0.3))),
        RED if is_new_state else BLACK,
    )
    if subject.has("a", "b", "scale"):
        entries = _enlarged(entries, subject.greatest("scale"))
    set_legend(subject.layer, entries)
    if subject.has("area"):
        name = [inside_polygon(subject.id_column, False, -2.2, colour)] if subject.id_column else []
        if subject.has("id", "part"):
            name = [inside_polygon("concat(\"id\", ' (', \"part\", ')')", True, -2.2)]
        set_labels(subject.layer, *name, inside_polygon(subject.amount("area"), True, 2.2, colour))
    elif subject.has("id", "recorded"):
        set_labels(subject.layer, inside_polygon("id", False, 0.0))


def _sights(subject: Subject) -> None:
    """Bearing lines, survey lines, stake-out lines and lines on the sphere."""
    is_stake_out, on_sphere = subject.has("angle"), subject.has("azimuth")
    # Stake-out lines often lie right on a survey's sights.
    colour, width = (BLUE, 0.4) if on_sphere else (GREEN, 0.5) if is_stake_out else (GREY, 0.2)
    set_legend(subject.layer, _outlines(subject, arrow, colour, width))
    parts = [subject.amount(name) for name in ("bearing", "azimuth", "angle", "distance") if subject.has(name)]
    if on_sphere and subject.has("distance"):
        parts[-1] = number('"distance" / 1000', 3) + " || ' km'"
    if is_stake_out and subject.has("target"):
        parts.insert(0, "\"target\" || ':'")
    if parts:
        set_labels(subject.layer, along_line(_joined(*parts), "#39434d", _SHORTEST_LABELLED, curved=on_sphere))


def _measurements(subject: Subject) -> None:
    entries = [
        Entry(status_name(OK), line(GREY, 0.2)),
        Entry(tr("suspect or doubtful"), arrow(RED, 0.7), has_status(WARNING)),
        Entry(tr("left out"), arrow(RED, 0.7, "dash"), has_status(FAILED)),
    ]
    set_legend(subject.layer, entries)
    name = f'if({has_status(OK)}, NULL, "station" || \' → \' || "target")'
    set_labels(subject.layer, along_line(name, RED, priority=6))


def _residual_vectors(subject: Subject) -> None:
    used = '"used" = 1 AND '
    entries = [
        Entry(status_name(OK), arrow(BLUE, 0.5, gap=0)),
        Entry(status_name(WARNING), arrow(RED, 0.9, gap=0), f"{used}NOT {has_status(OK)}"),
    ]
    left_out = Entry(tr("left out, true size"), arrow(RED, 0.5, "dash", gap=0), '"used" = 0')
    set_legend(subject.layer, [*_enlarged(entries, subject.greatest("magnified")), left_out])
    set_labels(subject.layer, at_line_end("'v(' || \"id\" || ') = ' || " + subject.amount("vp")))


def _by_status(subject: Subject, sound: QgsSymbol, doubtful: QgsSymbol, failed: QgsSymbol) -> list[Entry]:
    if not subject.has("status"):
        return [Entry("", sound)]
    return [
        Entry(status_name(OK), sound),
        Entry(status_name(WARNING), doubtful, has_status(WARNING)),
        Entry(status_name(FAILED), failed, has_status(FAILED)),
    ]


def _outlines(subject: Subject, draw: Callable[..., QgsSymbol], colour: str, width: float) -> list[Entry]:
    return _by_status(subject, draw(colour, width), draw(AMBER, 0.7, "dash"), draw(RED, 0.7, "dot"))


def _enlarged(entries: list[Entry], factor: float | None) -> list[Entry]:
    if factor is None:
        return entries
    return [
        entry._replace(label=tr("{status}, enlarged {factor}×", status=entry.label, factor=f"{factor:.10g}"))
        for entry in entries
    ]


def _joined(*parts: str) -> str:
    """`concat` passes over a part that is NULL."""
    return "trim(concat({}))".format(", '  ', ".join(parts))
