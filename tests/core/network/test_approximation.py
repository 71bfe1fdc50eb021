"""Approximate coordinates against simulated truth."""

from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest
from smernik.core.arrays import texts
from smernik.core.network.approximation import approximate
from smernik.core.network.model import CONSTRAINED, FIXED, FREE, IS_ANGULAR, UNUSED, Measured, Measurements, Network
from smernik.i18n import describe

ORIGIN = np.array([740_000.0, 1_040_000.0, 300.0])
PLACES = {
    "A": (0, 0, 0), "B": (400, 30, 12), "C": (380, 420, 90), "D": (-40, 360, -25),
    "P": (120, 150, 40), "Q": (260, 130, 21), "R": (230, 290, 66), "S": (90, 270, -8),
}  # fmt: skip
LETTERS = dict(zip("rwadszhuvtyxe", Measured))
"""r direction, w angle, a azimuth, d distance, s slope, z zenith, h levelled, uvt vector, yxe observed."""


def simulated(truth, known, kind, station, target, back=-1, seed=0, heights=False, ids=None, lift=0.0):
    rng = np.random.default_rng(seed)
    kind, station, target = (np.asarray(column) for column in (kind, station, target))
    lift = np.where(np.isin(kind, (Measured.SLOPE_DISTANCE, Measured.ZENITH)), lift, 0.0)
    (dy, dx, dz), behind = (truth[target] - truth[station]).T, (truth[back] - truth[station]).T
    bearing, level = np.arctan2(dy, dx), np.hypot(dy, dx)
    values = [bearing - rng.uniform(0, 6, len(truth))[station], bearing - np.arctan2(*behind[:2]), bearing, level]
    values += [np.hypot(level, dz - lift), np.arctan2(level, dz - lift), dz, dy, dx, dz, *truth[target].T]
    sigma = np.where(IS_ANGULAR[kind], 1.5e-5, 0.003)
    value = np.choose(kind, values) + sigma * rng.normal(size=len(kind))
    value = np.where(IS_ANGULAR[kind], value % (2 * np.pi), value)
    circle = np.where(kind == Measured.DIRECTION, station, -1)
    roles = np.column_stack([np.where(known, FIXED, FREE), np.where(known, FIXED, FREE) if heights else 0 * known])
    measurements = Measurements.of(kind, station, target, value, sigma, back, circle, lift)
    ids = texts(ids or [str(number) for number in range(len(truth))])
    return Network(ids, np.where(known[:, None], truth, np.nan), roles, measurements)


def figure(text, heights=False, seed=0, **places):
    """`rd:A>PQ` is a direction and a distance from A to P and to Q; `w:A>PQ` is an angle. A to D are known."""
    names = sorted({letter for letter in text if letter.isupper()})
    rows = []
    for word in text.split():
        kinds, station, targets = word.replace(">", ":").split(":")
        ends = [names.index(name) for name in targets]
        for kind in kinds:
            sights = zip(ends[1:], ends) if kind == "w" else ((end, -1) for end in ends)
            rows += [(LETTERS[kind], names.index(station), *sight) for sight in sights]
    truth = ORIGIN + [{**PLACES, **places}[name] for name in names]
    lift = np.random.default_rng(seed).uniform(-1, 1, len(rows)) * ("z" in text or "h" in text)
    known = np.array([name < "E" for name in names])
    return simulated(truth, known, *np.array(rows).T, seed, heights, names, lift), truth


def run(network):
    return approximate(network, np.ones(len(network.measurements), dtype=bool))


def errors(network, truth, axes=2):
    return np.abs(run(network).coordinates - truth)[:, :axes].max(axis=1)


def grid(side, kinds, braced=False, jitter=15.0, seed=0):
    """Sides of 100 m, known at the corners."""
    number = np.arange(side * side).reshape(side, side)
    truth = np.column_stack([number.ravel() // side, number.ravel() % side, 0 * number.ravel()]) * 100.0 + ORIGIN
    truth += np.random.default_rng(seed).uniform(-jitter, jitter, truth.shape)
    pairs = [(number[1:], number[:-1]), (number[:, 1:], number[:, :-1])]
    pairs += [(number[1:, 1:], number[:-1, :-1]), (number[1:, :-1], number[:-1, 1:])] if braced else []
    first, second = (np.concatenate([pair[end].ravel() for pair in pairs]) for end in (0, 1))
    station, target = np.concatenate([first, second]), np.concatenate([second, first])
    known = np.isin(number.ravel(), number[:: side - 1, :: side - 1])
    kind = np.repeat([LETTERS[letter] for letter in kinds], len(station))
    return simulated(truth, known, kind, np.tile(station, len(kinds)), np.tile(target, len(kinds)), seed=seed), truth


def mutual(kinds, names):
    return " ".join(f"{kinds}:{first}>{second}" for first, second in permutations(names, 2))


PLANE_FIGURES = {
    "polar": "r:A>B rd:A>PQ",
    "chained angles": "w:A>BQRP d:A>PQR",
    "angles through an unplaced point": "w:P>AQBRC d:P>QR",
    "azimuth": "ad:P>A",
    "circle oriented by an azimuth": "a:P>Q r:P>QAB d:P>Q",
    "rays": "r:A>BP r:B>AP",
    "side intersection": "r:A>BP r:P>AC",
    "reciprocal orientation": "r:A>BP r:P>AQ r:Q>PCD d:P>Q",
    "three distances": "d:P>ABC",
    "distances and an angle": "d:P>AB w:P>AB",
    "ray from within a circle": "r:A>BP d:P>C",
    "resection": "r:P>ABC",
    "free station": "rd:P>ABQ",
    "unoriented traverse": "rd:P>AQ rd:Q>PR rd:R>QC",
    "Hansen": "r:P>ABQ r:Q>ABP",
    "Marek": "r:P>ABQ r:Q>CDP",
    "free stations": "rd:P>ARS rd:Q>RSC",
    "part on rays": "rd:P>QRS r:A>BP r:B>AQ r:C>AR r:D>AS",
    "part that sights known points": "rd:P>Q rd:Q>P r:P>AD r:Q>BC",
    "point and azimuth": "rd:P>AQ rd:Q>PR a:Q>R",
    "triangulation": f"{mutual('r', 'APQ')} {mutual('r', 'PQR')} {mutual('r', 'QRC')}",
    "triangulation with a far base": f"{mutual('r', 'APQ')} {mutual('r', 'PQR')} d:Q>R a:R>P",
    "trilateration": "d:P>QRSA d:Q>RSAB d:R>SBC d:S>AC d:P>BC",
    "mirror decided by the next point": "d:P>AB d:Q>PCD",
    "hinged parts": "rd:P>AR rd:Q>BR rd:S>CR",
    "vectors": "uv:A>P uv:Q>P",
    "observed": "yx:P>P yx:Q>Q r:P>Q rd:P>R",
    "one observed coordinate": "y:P>P r:A>BP",
}
SPATIAL_FIGURES = {
    "polar": "r:A>B rsz:A>P r:P>A rsz:P>Q",
    "reverse zenith": "r:A>BP s:A>P z:P>A",
    "levelled slope": "r:A>B rsh:A>P",
    "trigonometric": "r:A>BP r:B>AP z:B>P",
    "trilateration": "s:P>ABCD s:Q>PABC",
    "one ray, two zeniths": "r:A>BP z:A>P z:C>P z:D>P",
    "slopes with a zenith": "s:P>ABC z:A>P",
    "vectors": "uvt:A>P uvt:Q>P",
    "observed": "yxe:P>P uvt:P>Q",
    "unoriented traverse": "rsz:P>AQ rsz:Q>PC",
}


@pytest.mark.parametrize("name", PLANE_FIGURES)
def test_plane_figures(name):
    for seed in range(3):
        assert (
            errors(*figure(PLANE_FIGURES[name], seed=seed, **({"C": (30, 20, 0)} if "within" in name else {}))).max()
            < 0.2
        )


@pytest.mark.parametrize("name", SPATIAL_FIGURES)
def test_spatial_figures(name):
    for seed in range(3):
        assert errors(*figure(SPATIAL_FIGURES[name], True, seed), axes=3).max() < 0.3


@pytest.mark.parametrize(
    ("text", "places", "code"),
    [
        ("r:A>BP", {}, "one_direction"),
        ("d:A>P", {}, "one_distance"),
        ("d:P>AB", {}, "mirrored"),
        ("d:P>ABC", {"C": (800, 60, 0)}, "mirrored"),
        ("r:A>BP d:P>C", {}, "mirrored"),
        ("d:P>ABQ d:Q>AB", {}, "mirrored"),
        ("r:A>CP r:B>CP", {"P": (200, 15, 0)}, "flat"),
        ("r:P>ABC", {"B": (400, 0, 0), "C": (400, 400, 0), "P": (0, 400, 0)}, "flat"),
        ("r:P>AB", {}, "too_few"),
        ("rd:P>AQ", {}, "turning"),
        ("rd:P>Q d:A>B", {}, "floating"),
        (f"{mutual('r', 'APQ')} a:A>P", {}, "unscaled"),
        ("d:A>P d:P>Q d:Q>B", {}, "no_start"),
        ("h:A>P", {}, "unmeasured"),
    ],
)
def test_refusals_name_their_cause(text, places, code):
    for seed in range(3):
        network, _ = figure(text, seed=seed, **places)
        found, point = run(network), list(network.ids).index("P")
        assert np.isnan(found.coordinates[point]).all()
        assert found.causes[point, 0].code == f"unplaced_{code}"
        assert describe(found.causes[point, 0]).endswith(".")


@pytest.mark.parametrize(
    ("text", "code"),
    [("ad:A>P", "unmeasured"), ("ad:A>PQ h:P>Q", "unconnected"), ("ads:A>P", "mirrored"), ("z:A>P", "without_length")],
)
def test_refused_heights(text, code):
    found = run(figure(text, heights=True)[0])
    assert np.isnan(found.coordinates[1, 2]) and found.causes[1, 1].code == f"unplaced_height_{code}"


def test_given_coordinates_stay_and_unusable_measurements_are_ignored():
    network, truth = figure("d:P>ABC")
    assert (run(network).coordinates[:3] == truth[:3]).all() and np.isnan(network.coordinates[3]).all()
    roles, coordinates = network.roles.copy(), network.coordinates.copy()
    roles[2], coordinates[2] = UNUSED, np.nan
    masked = approximate(network, np.array([True, True, False]))
    for found in (masked, run(replace(network, roles=roles)), run(replace(network, coordinates=coordinates))):
        assert {key: cause.code for key, cause in found.causes.items()} == {(3, 0): "unplaced_mirrored"}
    assert approximate(network, np.zeros(3, dtype=bool)).causes[3, 0].code == "unplaced_unmeasured"


@pytest.mark.parametrize("kinds", ["rd", "d", "rsz", "uvt", "ad", "s"])
def test_local_system_keeps_the_shape(kinds):
    network, truth = figure(mutual(kinds, "PQRS"), heights=kinds in ("rsz", "uvt", "s"))
    assert not run(network).local and run(network).causes
    found = run(replace(network, roles=np.where(network.roles == FREE, CONSTRAINED, UNUSED)))
    axes = 3 if network.roles[0, 1] else 2
    assert found.local and not found.causes
    for first, second in combinations(range(4), 2):
        line, true = ((at[first] - at[second])[:axes] for at in (found.coordinates, truth))
        assert np.linalg.norm(line) == pytest.approx(np.linalg.norm(true), abs=0.05)
        assert kinds not in ("ad", "uvt") or np.abs(line - true).max() < 0.05


@pytest.mark.parametrize(("kinds", "braced"), [("rd", False), ("r", True), ("d", True)])
@pytest.mark.parametrize("jitter", [0, 15])
def test_errors_stay_small_in_grids(kinds, braced, jitter):
    assert errors(*grid(50, kinds, braced, jitter)).max() < 1


def with_blunder(network, rng):
    own = network.measurements
    row, value, target = rng.integers(len(own)), own.value.copy(), own.target.copy()
    if rng.random() < 0.5:
        value[row] += rng.uniform(0.1, 3) * (1 if IS_ANGULAR[own.kind[row]] else 30)
    else:
        sight = (own.station == own.station[row]) & (target == target[row])
        target[sight] = rng.choice(np.setdiff1d(np.arange(len(network.ids)), [own.station[row], target[row]]))
    return replace(network, measurements=replace(own, value=value, target=target))


@pytest.mark.parametrize(("kinds", "braced"), [("rd", False), ("rd", True), ("r", True)])
def test_one_blunder_is_outvoted(kinds, braced):
    rng = np.random.default_rng(1)
    network, truth = grid(7, kinds, braced)
    worst = np.array([errors(with_blunder(network, rng), truth).max() for _ in range(100)])
    assert (worst < 5).sum() >= 97


def test_random_figures_are_placed_rightly_or_refused():
    rng = np.random.default_rng(2)
    placed = 0
    for seed in range(150):
        count = rng.integers(5, 10)
        truth = ORIGIN + rng.uniform(0, 500, (count, 3))
        pairs = np.array(list(permutations(range(count), 2)))
        pairs = pairs[rng.integers(len(pairs), size=rng.integers(2 * count, 4 * count))]
        kind = rng.choice([0, 2, 3], len(pairs), p=[0.6, 0.05, 0.35])
        error = errors(simulated(truth, np.arange(count) < 3, kind, *pairs.T, seed=seed), truth)[3:]
        assert not (error > 10).any(), seed
        placed += np.isfinite(error).sum()
    assert placed > 200


@pytest.mark.parametrize("text", ["s:P>ABC", "s:P>AB d:P>C"])
def test_two_solutions_close_together_are_not_guessed(text):
    network, truth = figure(text, True, B=(400, 30, 0), C=(380, 420, 0), P=(120, 150, 6))
    for found, true in zip(run(network).coordinates[-1], truth[-1]):
        assert np.isnan(found) or found == pytest.approx(true, abs=1)
