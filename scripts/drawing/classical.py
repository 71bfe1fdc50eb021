"""The drawings of the classical tasks. North is up, so +X points down and +Y left, as on a map in S-JTSK."""

from __future__ import annotations

from .sheet import DOWN, FAINT, NEW, Sheet, Spot, unit


def bearing_distance() -> Sheet:
    sheet, station, target = Sheet(170), 165 + 100j, 55 + 30j
    corner = complex(target.real, station.imag)
    sheet.guide(station, corner, target)
    sheet.text("dy", 95 + 110j)
    sheet.text("dx", 42 + 88j)
    sheet.axis(station, 48 * DOWN, "+X")
    sheet.axis(45 + 145j, -18, "+Y")
    sheet.length("distance", station, target, 128 + 54j)
    sheet.angle("bearing", station, (station + DOWN, target), 27, 122 + 131j)
    sheet.known("station", station, 20 - 19j)
    sheet.known("target", target, 20 - 14j)
    return sheet


def polar_point() -> Sheet:
    sheet, station, target, ref = Sheet(175), 115 + 100j, 185 + 28j, 28 + 40j
    sheet.line(station, ref)
    sheet.axis(station, 52 * DOWN, "+X")
    sheet.length("distance", station, target, 186 + 70j)
    sheet.angle("bearing", station, (station + DOWN, target), 22, 70 + 122j)
    sheet.angle("angle", station, (ref, target), 44, 108 + 45j)
    sheet.known("station", station, 41 + 6j)
    sheet.known("ref", ref, 6 - 15j)
    sheet.new("target", target, -15j)
    return sheet


def intersection_bearings() -> Sheet:
    sheet = Sheet(190, narrow=("ref_a", "ref_b", "bearing_a", "bearing_b", "angle_a", "angle_b"))
    a, b, target, ref_a, ref_b = 68 + 110j, 160 + 118j, 112 + 28j, 20 + 44j, 196 + 44j
    sheet.line(a, target, b)
    sheet.guide(a, ref_a)
    sheet.guide(b, ref_b)
    for station in (a, b):
        sheet.axis(station, 46 * DOWN, "+X")
    sheet.angle("bearing_a", a, (a + DOWN, target), 19, 32 + 137j)
    sheet.angle("bearing_b", b, (b + DOWN, target), 30, 112 + 148j)
    sheet.angle("angle_a", a, (ref_a, target), 42, 64 + 52j)
    sheet.angle("angle_b", b, (ref_b, target), 17, 193 + 142j)
    sheet.known("A", a, 13 + 3j)
    sheet.known("B", b, -15j)
    sheet.known("ref_a", ref_a, 14 - 24j)
    sheet.known("ref_b", ref_b, -10 - 24j)
    sheet.new("target", target, -15j)
    return sheet


def intersection_iterative() -> Sheet:
    sheet, a, b, target = Sheet(190), 36 + 62j, 94 + 122j, 176 + 34j
    step = (target - a) / 4.4
    sheet.line(a, a + 5.4 * step)
    sheet.line(b, target)
    for count in range(1, 6):
        sheet.dot(a + count * step)
    sheet.guide(a + 5 * step, b)
    sheet.length("STEP", a + 2 * step, a + 3 * step, a + 2.5 * step - 15j)
    sheet.axis(a, 34 * DOWN, "+X")
    sheet.axis(b, 44 * DOWN, "+X")
    sheet.angle("bearing_a", a, (a + DOWN, target), 18, 40 + 32j)
    sheet.angle("bearing_b", b, (b + DOWN, target), 18, 54 + 151j)
    sheet.known("A", a, 11 + 11j)
    sheet.known("B", b, 13 + 8j)
    sheet.new("target", target, -15j)
    return sheet


def _on_a_base() -> tuple[Sheet, Spot, Spot, Spot]:
    """The target to the right of A→B, and its mirror image to the left."""
    sheet, a, b, target = Sheet(185, narrow=("angle_a", "angle_b")), 24 + 82j, 196 + 82j, 122 + 144j
    mirrored = a + (target - a).conjugate()
    sheet.guide(a, mirrored, b)
    sheet.dot(mirrored)
    sheet.text("side = left", mirrored - 11j, FAINT)
    sheet.line(a, b)
    sheet.arrow(a, (a + b) / 2 + 4)
    sheet.known("A", a, -8 - 13j)
    sheet.known("B", b, 8 - 13j)
    sheet.new("target", target, 14j)
    sheet.text("side = right", target + 29j, NEW)
    return sheet, a, b, target


def intersection_angles() -> Sheet:
    sheet, a, b, target = _on_a_base()
    sheet.line(a, target, b)
    sheet.angle("angle_a", a, (b, target), 34, 86 + 97j, directed=False)
    sheet.angle("angle_b", b, (target, a), 30, 139 + 97j, directed=False)
    return sheet


def intersection_distances() -> Sheet:
    sheet, a, b, target = _on_a_base()
    sheet.length("dist_a", a, target, 48 + 124j)
    sheet.length("dist_b", b, target, 183 + 126j)
    return sheet


def resection() -> Sheet:
    sheet, centre, radius, target = Sheet(200), 110 + 110j, 84, 108 + 132j
    a, b, c = (centre + radius * unit(towards) for towards in (-9 - 3j, 1 - 20j, 9 - 2j))
    sheet.ellipse(centre, radius, radius, dashed=True)
    for point in (a, b, c):
        sheet.line(target, point)
    sheet.angle("angle_ab", target, (a, b), 36, 76 + 85j)
    sheet.angle("angle_bc", target, (b, c), 42, 146 + 80j)
    sheet.known("A", a, -14 - 5j)
    sheet.known("B", b, -15j)
    sheet.known("C", c, 14 - 5j)
    sheet.new("target", target, 15j)
    return sheet


def _two_stations(base_is_known: bool) -> Sheet:
    """In this order of the four points, no angle is over 200 gon."""
    sheet, a, b, p, q = Sheet(200, narrow=("base",)), 92 + 24j, 200 + 82j, 128 + 176j, 20 + 118j
    sheet.line(a, p, b, q, a)
    if base_is_known:
        sheet.length("base", p, q, 38 + 160j)
        sheet.line(a, b, colour=NEW, dashed=True)
        sheet.text("distance", 170 + 42j, NEW)
    else:
        sheet.line(p, q)
        sheet.guide(a, b)
    sheet.angle("angle_1", p, (a, b), 46, 146 + 116j)
    sheet.angle("angle_2", p, (q, a), 26, 88 + 180j)
    sheet.angle("angle_3", q, (b, p), 36, 82 + 122j)
    sheet.angle("angle_4", q, (a, b), 42, 78 + 84j)
    far, near = (sheet.new, sheet.known) if base_is_known else (sheet.known, sheet.new)
    far("A", a, -13j)
    far("B", b, 8 - 13j)
    near("P", p, 12 + 9j)
    near("Q", q, -11 + 8j)
    return sheet


def hansen() -> Sheet:
    return _two_stations(base_is_known=False)


def inaccessible_distance() -> Sheet:
    return _two_stations(base_is_known=True)


DRAWINGS = (
    bearing_distance,
    polar_point,
    intersection_bearings,
    intersection_iterative,
    intersection_angles,
    intersection_distances,
    resection,
    hansen,
    inaccessible_distance,
)
