"""Joins coded points into lines, areas and symbols."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices, Mask, Texts, number_distinct, spans, texts
from ..files import Progress, unwatched
from ..points import PointSet
from ..problems import RowNotes
from ..terrain.break_lines import BreakLines
from .code_list import ARC, AREA, BEGIN, BREAK_LINE, CLOSE, END, POINT, RECTANGLE, CodeList
from .paths import Paths, circles, closed, with_arcs, with_fourth_corners
from .slips import note_crossings, note_jumps
from .typed import Parser, Typed

_BITS = {control: 1 << place for place, control in enumerate((BEGIN, END, CLOSE, ARC, RECTANGLE))}
_SAME_PLACE = 0.001
_TEXTS_AT_ONCE = 5000


@dataclass(frozen=True)
class Drawing:
    points: PointSet
    codes: CodeList
    paths: Paths
    """The figures: lines, and the rings of areas."""
    code: Indices
    is_area: Mask
    notes: RowNotes
    """These three are of each figure."""
    symbol_points: Indices
    symbol_codes: Indices
    point_notes: RowNotes
    """The slips in each point's codes, and why one is not drawn."""

    def said(self, attribute: str, codes: Indices) -> Texts:
        """What the list says of each of `codes`, such as its "layer"."""
        return texts([getattr(code, attribute) for code in self.codes.codes])[codes]

    @cached_property
    def ends(self) -> tuple[Texts, Texts]:
        """The numbers of the first and the last point of each figure."""
        paths = self.paths
        measured = np.flatnonzero(paths.point >= 0)
        first = np.searchsorted(paths.line[measured], np.arange(len(self.code) + 1))
        return self.points.ids[paths.point[measured[first[:-1]]]], self.points.ids[paths.point[measured[first[1:] - 1]]]

    def slips_of_the_ground(self) -> RowNotes:
        """The warnings of the points whose codes shape a terrain, or would if they were typed right."""
        which, distinct = number_distinct(self.points.code.tolist())
        shaping = {code.code for code in self.codes.codes if code.terrain != POINT}
        meant = (
            {self.codes.codes[each.code].code for each in typed.codes} | {nearest for _word, nearest in typed.unknown}
            for typed in map(Parser(self.codes).parse, distinct)
        )
        notes = RowNotes(len(self.points))
        is_shaping = np.array([not shaping.isdisjoint(each) for each in meant], dtype=bool)[which]
        notes.take_over(self.point_notes, is_shaping & self.point_notes.warned)
        return notes

    def break_lines(self) -> BreakLines:
        kept = np.flatnonzero(self.said("terrain", self.code) == BREAK_LINE)
        paths, first, last = self.paths.of_lines(kept), *(ids[kept] for ids in self.ends)
        names = self.said("code", self.code[kept]) + " " + first + "–" + last
        return BreakLines(
            paths.yx, paths.z, paths.line, np.flatnonzero(paths.is_middle), names, self.notes.select(kept)
        )


def draw(points: PointSet, codes: CodeList, progress: Progress = unwatched) -> Drawing:
    """`points` are in the order of measuring. One that was measured again with other codes may be there again.

    A skipped point is not drawn, but its control words still begin and end the lines.
    """
    slips = RowNotes(len(points)).skipping(points.notes.skipped, "switched_off")
    slips.take_over(points.notes, points.notes.failed)
    slips.fail(~np.isfinite(points.yx).all(axis=1) & ~slips.skipped, "no_position")
    rows, code, string, controls, diameter = _each_code(points, codes, slips, progress)
    kinds, names = (texts([getattr(each, name) for each in codes.codes]) for name in ("kind", "code"))
    is_point, is_area = kinds == POINT, kinds == AREA
    is_placed, is_round = ~slips.unused[rows], diameter > 0
    symbols, rounds = np.flatnonzero(is_point[code] & is_placed), np.flatnonzero(is_round & is_placed)

    joined = np.flatnonzero(~is_point[code] & ~is_round)
    joined = joined[np.argsort(string[joined], kind="stable")]
    paths, of_lines, areas, notes = _join(
        points, rows[joined], code[joined], string[joined], controls[joined], is_area, names, slips
    )
    progress(0.7)
    note_jumps(paths, points.ids, notes, slips)
    note_crossings(paths, points.ids, notes, slips, lambda share: progress(0.7 + 0.3 * share))

    paths = paths.followed_by(circles(points, rows[rounds], diameter[rounds]))
    notes = notes.followed_by(RowNotes(len(rounds)))
    _pass_on_doubts(points, paths, notes)
    of_figures, areas = np.r_[of_lines, code[rounds]], np.r_[areas, is_area[code[rounds]]]
    return Drawing(points, codes, paths, of_figures, areas, notes, rows[symbols], code[symbols], slips)


def _each_code(
    points: PointSet, codes: CodeList, slips: RowNotes, progress: Progress
) -> tuple[Indices, Indices, Indices, Indices, Floats]:
    """For each code of each point: the point, the code, its string, its control words and its diameter."""
    which, distinct = number_distinct(points.code.tolist())
    parser, parsed = Parser(codes), list[Typed]()
    for start in range(0, len(distinct), _TEXTS_AT_ONCE):
        progress(0.5 * start / len(distinct))
        parsed += map(parser.parse, distinct[start : start + _TEXTS_AT_ONCE])
    for place in range(max((len(each.unknown) for each in parsed), default=0)):
        word, nearest = (
            texts([(*each.unknown[place : place + 1], ("", ""))[0][at] for each in parsed]) for at in (0, 1)
        )
        mistyped, foreign = (np.flatnonzero(each[which]) for each in (nearest != "", (word != "") & (nearest == "")))
        slips.warn(mistyped, "code_mistyped", code=word[which[mistyped]], nearest=nearest[which[mistyped]])
        slips.remark(foreign, "code_unknown", code=word[which[foreign]])
    coded = [each for typed in parsed for each in typed.codes]
    counts = np.array([len(typed.codes) for typed in parsed], dtype=np.intp)
    each = spans((np.cumsum(counts) - counts)[which], counts[which])
    return (
        np.repeat(np.arange(len(points)), counts[which]),
        np.array([one.code for one in coded], dtype=np.intp)[each],
        number_distinct((one.code, one.line) for one in coded)[0][each],
        np.array([sum(map(_BITS.__getitem__, one.controls)) for one in coded], dtype=np.intp)[each],
        np.array([one.diameter for one in coded], dtype=float)[each],
    )


def _join(
    points: PointSet,
    rows: Indices,
    code: Indices,
    string: Indices,
    controls: Indices,
    is_area: Mask,
    names: Texts,
    slips: RowNotes,
) -> tuple[Paths, Indices, Mask, RowNotes]:
    """Returns the lines in the order in which they were begun, with the code, the kind and the notes of each."""
    has = {control: controls & bit > 0 for control, bit in _BITS.items()}
    begins = has[BEGIN] | np.roll(has[END] | has[CLOSE] | has[RECTANGLE], 1) | (np.diff(string, prepend=-1) != 0)
    line = np.argsort(np.argsort(rows[begins], kind="stable"))[np.cumsum(begins) - 1]
    count, is_lost = int(begins.sum()), slips.failed[rows]
    of_lines, notes = np.zeros(count, dtype=np.intp), RowNotes(count)
    of_lines[line] = code
    notes.warn(line[is_lost], "line_lacks_point", id=points.ids[rows[is_lost]])

    kept = np.flatnonzero(~slips.unused[rows])
    kept = kept[np.argsort(line[kept], kind="stable")]
    paths = Paths(points.yx[rows[kept]], points.z[rows[kept]], line[kept], rows[kept], has[ARC][kept], count)
    steps = np.hypot(*(paths.yx - np.roll(paths.yx, 1, axis=0)).T)
    paths = paths.of_vertices(paths.is_first | (steps > _SAME_PLACE))
    # A line that comes back to its first point is closed, and that point counts once.
    is_back = paths.is_last & ~paths.is_first
    is_back &= np.hypot(*(paths.yx - paths.yx[paths.starts[paths.line]]).T) <= _SAME_PLACE
    closes, squares = is_area[of_lines], np.zeros(count, dtype=bool)
    closes[np.r_[line[has[CLOSE] | has[RECTANGLE]], paths.line[is_back]]] = True
    squares[line[has[RECTANGLE]]] = True
    paths = paths.of_vertices(~is_back)

    last, sizes = np.zeros(count, dtype=np.intp), paths.sizes
    last[paths.line[paths.is_last]] = paths.point[paths.is_last]
    lone, unclosed = np.flatnonzero(sizes == 1), np.flatnonzero(closes & (sizes == 2))
    slips.warn(last[lone], "line_of_one_point", code=names[of_lines[lone]])
    for where, at in ((notes, unclosed), (slips, last[unclosed])):
        where.warn(at, "too_few_to_close", code=names[of_lines[unclosed]])
    closes &= sizes > 2
    paths = with_fourth_corners(paths, squares & closes, points.ids, notes, slips)
    paths = with_arcs(closed(paths, closes), closes, points.ids, notes, slips)
    drawn = np.flatnonzero(sizes > 1)
    return paths.of_lines(drawn), of_lines[drawn], (is_area[of_lines] & closes)[drawn], notes.select(drawn)


def _pass_on_doubts(points: PointSet, paths: Paths, notes: RowNotes) -> None:
    """A line names the first of its points that is in doubt, and the first that lacks the height that others have."""
    measured = np.flatnonzero(paths.point >= 0)
    doubted = measured[points.notes.warned[paths.point[measured]]]
    lines, first = np.unique(paths.line[doubted], return_index=True)
    rows = paths.point[doubted[first]]
    causes = points.notes.spread(rows).first_warnings()
    notes.warn(lines, "doubtful_point", id=points.ids[rows], cause=texts([causes[at] for at in range(len(rows))]))
    if np.isfinite(points.z).any():
        flat = measured[np.isnan(paths.z[measured])]
        lines, first = np.unique(paths.line[flat], return_index=True)
        notes.remark(lines, "line_lacks_height", id=points.ids[paths.point[flat[first]]])
