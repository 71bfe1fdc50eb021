"""The drawings of the field work and office tasks."""

from __future__ import annotations

import cmath

from .sheet import DOWN, FAINT, LENGTH, NEW, UP, Sheet, Spot, unit


def _foot(spot: Spot, start: Spot, end: Spot) -> Spot:
    along = unit(end - start)
    return start + along * ((spot - start) / along).real


def polar_survey() -> Sheet:
    sheet = Sheet(184, narrow=("off_along", "off_right"))
    station, orientation, prism = 34 + 128j, 112 + 24j, 150 + 104j
    ahead = prism + 42 * unit(prism - station)
    target = ahead + 42j * unit(prism - station)
    zero = station - 8 + 88 * UP
    sheet.axis(station, zero - station, "0")
    sheet.line(station, orientation)
    sheet.length("distance", station, prism, 88 + 130j)
    sheet.length("off_along", prism, ahead, 170 + 80j)
    sheet.length("off_right", ahead, target, 158 + 126j)
    sheet.right_angle(ahead, prism, target)
    sheet.dot(prism)
    sheet.angle("direction", station, (zero, prism), 36, 92 + 96j)
    sheet.angle("direction", station, (zero, orientation), 66, 58 + 48j)
    sheet.known("station", station, 16j)
    sheet.known("orientation", orientation, 42)
    sheet.new("detail", target, -24 + 17j)
    return sheet


def reduce_observations() -> Sheet:
    """Seen from the side."""
    sheet, station, target = Sheet(178, narrow=("h_station", "h_target", "zenith")), 64 + 150j, 152 + 96j
    instrument, prism = station + 38 * UP, target + 56 * UP
    below = complex(target.real, station.imag)
    sheet.arrow(instrument, instrument + 66 * UP, FAINT)
    sheet.length("h_station", station, instrument, 32 + 128j)
    sheet.length("h_target", target, prism, 182 + 66j)
    sheet.length("slope_dist", instrument, prism, 112 + 30j)
    sheet.length("distance", station, below, 116 + 160j)
    sheet.length("dh", below, target, 186 + 126j)
    sheet.right_angle(below, station, target)
    sheet.angle("zenith", instrument, (instrument + UP, prism), 34, 93 + 56j)
    sheet.dot(instrument)
    sheet.dot(prism)
    sheet.known("station", station, -12 + 15j)
    sheet.new("target", target, 26 + 4j)
    return sheet


def traverse() -> Sheet:
    sheet = Sheet(175)
    route = (18 + 24j, 34 + 112j, 84 + 78j, 134 + 122j, 184 + 88j, 202 + 20j)
    sheet.guide(*route[:2])
    sheet.guide(*route[-2:])
    for start, end in zip(route[1:4], route[2:]):
        sheet.line(start, end, colour=LENGTH, name="side")
    for behind, station, ahead in zip(route, route[1:], route[2:]):
        label = station + 28 * unit(-6j + unit(behind - station) + unit(ahead - station))
        sheet.angle("ω", station, (behind, ahead), 19, label)
    sheet.known("C", route[0], 14)
    sheet.known("D", route[-1], -14)
    sheet.known("A", route[1], 15j)
    sheet.new("501", route[2], 20j)
    sheet.new("502", route[3], 15j)
    sheet.known("B", route[4], 6 + 15j)
    sheet.text("ROUTE = A, 501, 502, B", 110 + 161j)
    return sheet


def orthogonal_survey() -> Sheet:
    sheet, start, end, target, left = Sheet(160, narrow=("line",)), 18 + 82j, 190 + 82j, 126 + 130j, 84 + 28j
    sheet.arrow(start, end + 22)
    sheet.length("chainage", start, _foot(target, start, end), 66 + 93j)
    for point, label, sign in ((target, 40 - 20j, "&gt;"), (left, 40 + 10j, "&lt;")):
        foot = _foot(point, start, end)
        sheet.line(foot, point, colour=LENGTH, name="offset")
        sheet.right_angle(foot, end, point)
        sheet.text(f"offset {sign} 0", point + label, LENGTH)
    sheet.known("A", start, -14j)
    sheet.known("B", end, 14j)
    sheet.text("line", 158 + 66j)
    sheet.new("target", target, 15j)
    sheet.new("", left, 0)
    return sheet


def stake_out() -> Sheet:
    sheet, station, ref, target = Sheet(175), 70 + 148j, 70 + 28j, 180 + 58j
    foot = _foot(target, station, ref)
    sheet.line(foot, ref)
    sheet.length("chainage", station, foot, 37 + 92j)
    sheet.length("offset", foot, target, 122 + 48j)
    sheet.length("distance", station, target, 160 + 108j)
    sheet.right_angle(foot, station, target)
    sheet.angle("angle", station, (ref, target), 44, 96 + 94j)
    sheet.known("station", station, 15j)
    sheet.known("REF", ref, -14j)
    sheet.new("target", target, 6 - 14j)
    return sheet


def intersection_lines() -> Sheet:
    sheet = Sheet(190, narrow=("offset_ab", "offset_cd"))
    a, b, c, d = 12 + 74j, 200 + 46j, 116 + 172j, 96 + 18j
    first, second = 48j * unit(b - a), 72j * unit(d - c)
    target = a + first + (b - a) * ((c + second - a - first) / (d - c)).imag / ((b - a) / (d - c)).imag
    for start, end, shift in ((a, b, first), (c, d, second)):
        sheet.line(start, end)
        sheet.arrow(start, start + 0.85 * (end - start))
        sheet.guide(start + shift, end + shift)
    for name, foot, shift, label in (
        ("offset_ab", a + 0.07 * (b - a), first, 66 + 90j),
        ("offset_cd", c + 0.12 * (d - c), second, 146 + 130j),
    ):
        sheet.arrow(foot, foot + shift, LENGTH, name)
        sheet.text(name, label, LENGTH)
    sheet.known("A", a, -14j)
    sheet.known("B", b, -14j)
    sheet.known("C", c, -14)
    sheet.known("D", d, -14)
    sheet.new("target", target, 22 + 10j)
    return sheet


def transform_points() -> Sheet:
    sheet, origin, moved, turn = Sheet(200, narrow=("SOURCE",)), 200 + 26j, 160 + 62j, cmath.rect(1, 0.5)
    sheet.axis(origin, 146 * DOWN, "+X")
    sheet.axis(origin, -170, "+Y")
    sheet.text("TARGET", 156 + 15j)
    for direction, name in ((108 * DOWN, "+x"), (-62, "+y")):
        sheet.arrow(moved, moved + direction * turn, NEW)
        sheet.text(name, moved + (direction + 9 * unit(direction)) * turn + (9j if name == "+y" else 0), NEW)
    sheet.text("SOURCE", 112 + 72j, NEW)
    sheet.guide(moved, moved + 100 * DOWN)
    sheet.arrow(origin, moved, LENGTH)
    sheet.angle("ROTATION", moved, (moved + DOWN, moved + DOWN * turn), 84, 152 + 177j)
    for number, common in enumerate((30 + 66j, 82 + 112j, 36 + 160j), 1):
        sheet.known(str(number), common, -13)
        sheet.new("", common + 9 * cmath.rect(1, 1.1 * number - 2), 0)
    return sheet


def adjust_network() -> Sheet:
    sheet, point, major = Sheet(190, narrow=("theta",)), 112 + 84j, cmath.rect(56, 2.6)
    for known in (20 + 30j, 202 + 22j, 196 + 166j):
        sheet.guide(known, point)
        sheet.known("", known, 0)
    sheet.ellipse(point, major, 30, NEW)
    sheet.axis(point, 82 * DOWN, "+X")
    sheet.length("a", point, point + major, 84 + 90j)
    sheet.length("b", point, point + 30j * unit(major), 112 + 64j)
    sheet.guide(point + major, point + 1.6 * major)
    sheet.angle("theta", point, (point + DOWN, point + major), 68, 60 + 160j)
    sheet.new("", point, 0)
    return sheet


DRAWINGS = (
    polar_survey,
    reduce_observations,
    traverse,
    orthogonal_survey,
    stake_out,
    intersection_lines,
    transform_points,
    adjust_network,
)
