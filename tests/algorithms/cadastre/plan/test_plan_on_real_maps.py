"""The geometric plan on ČÚZK's sample, against Groma's proposal, and random changes of a real unit."""

import numpy as np
import pytest
from qgis.core import QgsGeometry, QgsPointXY
from support.maps.cadastre import applied, areas, planned, read_blocks, state_of
from support.qgis_tools import points, run, table
from support.reference_data import VFK

SAMPLE = VFK.parent / "gp166"
FARMLAND = ("2", "5", "7")
pytestmark = pytest.mark.skipif(not VFK.exists(), reason="needs ČÚZK's sample exports, which are not part of Smernik")


def meaning(path):
    """What a proposal says, with names in place of its IDs, and without the places of labels."""
    _, rows = read_blocks(path)
    parcel = {row["ID"]: f"{row['KMENOVE_CISLO_PAR']}/{row['PODDELENI_CISLA_PAR']}" for row in rows["PAR"]}
    point = {row["ID"]: row["UPLNE_CISLO"] for row in rows["SOBR"]}

    def told(block, *without, **named):
        said = ({**row, **{key: names[row[key]] for key, names in named.items()}} for row in rows[block])
        return sorted(sorted((key, value) for key, value in row.items() if key not in without) for row in said)

    lines = []
    for row in rows["HP"]:
        links = [link for link in rows["SBP"] if link["HP_ID"] == row["ID"]]
        old = (row["ID"], sorted(link["ID"] for link in links)) if row["PRIZNAK_KONTEXTU"] == "1" else ()
        said = {(link["STAV_DAT"], link["PRIZNAK_KONTEXTU"], link["PARAMETRY_SPOJENI"]) for link in links}
        lines.append((sorted(point[link["BP_ID"]] for link in links), old, said, *list(row.values())[1:]))
    return {
        "blocks": {block for block in rows if rows[block]} - {"SBM"},
        # In 2005 every area from coordinates had method 2. Groma also writes a price of 0 for none.
        "parcels": told("PAR", "ID", "ZPURVY_KOD", "CENA_NEMOVITOSTI"),
        "soil": told("BDP", PAR_ID=parcel),
        "protection": told("RZO", "ID", PAR_ID=parcel),
        "points": told("SOBR", "ID"),
        "record": told("ZPMZ"),
        "lines": sorted(lines),
        "numbers": sorted(
            (row["TEXT"], row["TYPPPD_KOD"], parcel[row["PAR_ID"]]) for row in rows["OP"] if row["OPAR_TYPE"] == "PC"
        ),
    }


def test_the_sample_says_the_same_as_gromas_proposal():
    result = planned(str(SAMPLE / "export.vfk"), "156-1272 1 2", POINTS=str(SAMPLE / "new_points.txt"), RECORD=166)
    assert areas(result) == {"1496/8": 2237, "1496/43": 2191, "2236/31": 218, "2236/32": 56}
    assert [row["area_exact"] for row in result.rows()] == pytest.approx([2236.90, 2190.79, 217.59, 55.96], abs=0.005)
    assert {row["method"] for row in result.rows()} == {0}
    assert meaning(result["PROPOSAL"]) == meaning(SAMPLE / "proposal.vfk")
    declared, exported = read_blocks(result["PROPOSAL"])[0], read_blocks(SAMPLE / "export.vfk")[0]
    assert all(exported[block] == columns for block, columns in declared.items())


@pytest.fixture(scope="module")
def unit():
    return state_of(read_blocks(VFK)[1])


def numbers_layer(rows):
    return table([{"wkt": place.asWkt(), **columns} for place, columns in rows], "Point", "EPSG:5514")


def assert_gives_new_state(result, unit):
    rows = applied(VFK, result["PROPOSAL"])
    state, new = state_of(rows), result.by_id()
    changed = {number for number in unit if number in new or number not in state}
    assert set(state) == set(unit) - changed | set(new)
    for number, (record, face) in state.items():
        if number in new:
            assert face.symDifference(new[number]["geometry"]).area() < 1e-6
            assert float(record["VYMERA_PARCELY"]) == new[number]["area"] == max(int(round(face.area(), 6) + 0.5), 1)
            soil = [int(each["VYMERA"]) for each in rows["BDP"] if each["PAR_ID"] == record["ID"]]
            sources = [part["source"] for part in result.rows("PARTS") if part["parcel"] == number]
            was_farmland = all(unit[each][0]["DRUPOZ_KOD"] in FARMLAND for each in sources)
            if record["DRUPOZ_KOD"] in FARMLAND and (was_farmland or "no soil units" not in new[number]["note"]):
                assert sum(soil) == new[number]["area"]
            else:
                assert not soil
        else:
            assert record == unit[number][0] and face.hausdorffDistance(unit[number][1]) < 0.008
    before = sum(unit[number][1].area() for number in changed)
    assert sum(row["area_exact"] for row in new.values()) == pytest.approx(
        before, abs=0.002 * sum(unit[each][1].length() for each in changed)
    )
    return state


def random_chord(generator, face):
    """A line across the face, from boundary to boundary, with neither end near a corner."""
    while True:
        box, angle = face.boundingBox(), generator.uniform(0, np.pi)
        middle = generator.uniform((box.xMinimum(), box.yMinimum()), (box.xMaximum(), box.yMaximum()))
        way = np.array([np.cos(angle), np.sin(angle)])
        line = QgsGeometry.fromPolylineXY([QgsPointXY(*(middle + reach * way)) for reach in (-5000, 5000)])
        for chord in face.intersection(line).asGeometryCollection():
            corners = QgsGeometry.fromMultiPointXY([QgsPointXY(each) for each in face.vertices()])
            if (
                chord.length() > 2
                and chord.distance(corners) > 0.5
                and not (face.asPolygon()[1:] and face.difference(chord.buffer(0.01, 1)).constGet().partCount() < 2)
            ):
                return [np.array([each.x(), each.y()]) for each in chord.vertices()]


@pytest.mark.parametrize("seed", range(12))
def test_random_divisions_with_pegs_a_little_off_the_boundary(seed, unit):
    generator = np.random.default_rng(seed)
    number = generator.choice([number for number, (_, face) in unit.items() if face.area() > 100])
    ends = random_chord(generator, unit[number][1])
    measured = {str(own): -end + generator.normal(0, 0.015, 2) for own, end in enumerate(ends, 1)}
    result = planned(str(VFK), "1 2", POINTS=points(measured), RECORD=999)
    assert len(result.rows()) == 2 and number in areas(result)
    assert_gives_new_state(result, unit)
    assert abs(sum(areas(result).values()) - int(unit[number][0]["VYMERA_PARCELY"])) <= 2


def random_neighbours(generator, unit):
    while True:
        first = generator.choice(list(unit))
        face = unit[first][1]
        around = [each for each, (_, other) in unit.items() if each != first and face.intersection(other).length() > 1]
        if around:
            return first, generator.choice(around)


@pytest.mark.parametrize("seed", range(8))
def test_random_mergers(seed, unit):
    first, second = random_neighbours(np.random.default_rng(seed), unit)
    result = planned(
        str(VFK), PARCELS=numbers_layer([(unit[second][1].pointOnSurface(), {"parcel": str(first)})]), RECORD=999
    )
    state = assert_gives_new_state(result, unit)
    assert second not in state and state[first][1].symDifference(unit[first][1].combine(unit[second][1])).area() < 1e-6
    assert [(row["parcel"], row["source"], row["letter"] or "") for row in result.rows("PARTS")] == [
        (first, second, "")
    ]


@pytest.mark.parametrize("seed", range(8))
def test_random_buildings(seed, unit):
    generator = np.random.default_rng(seed)
    number = generator.choice(
        [number for number, (row, face) in unit.items() if row["DRUPOZ_KOD"] != "13" and face.buffer(-9, 2).area() > 1]
    )
    middle = unit[number][1].buffer(-9, 2).pointOnSurface()
    turn = np.exp(1j * generator.uniform(0, np.pi))
    ring = [complex(*middle.asPoint()) + turn * corner for corner in (6 + 4j, 6 - 4j, -6 - 4j, -6 + 4j)]
    measured = points({str(own): (-each.real, -each.imag) for own, each in enumerate(ring, 1)})
    house = numbers_layer([(middle, {"parcel": "st. 900", "build_type": "1"})])
    result = planned(str(VFK), "1-4 1", POINTS=measured, PARCELS=house, RECORD=999)
    state = assert_gives_new_state(result, unit)
    assert areas(result)["st. 900"] == 96 and state["st. 900"][0]["DRUPOZ_KOD"] == "13"
    rows = read_blocks(result["PROPOSAL"])[1]
    assert [row["BUD_ID"] for row in rows["OB"]] == [rows["BUD"][0]["ID"]] * 4 == [state["st. 900"][0]["BUD_ID"]] * 4
    assert {row["status"] for row in result.rows()} == {"ok"}


@pytest.mark.parametrize("number", ["st. 7", "368"])
def test_a_division_serves_as_the_boundary(number, unit):
    parcel = table([{"id": number, "wkt": unit[number][1].asWkt(17)}], "Polygon", "EPSG:5514")
    division = run("divide_parcel", INPUT=parcel, PARTS=3, BEARING=37)
    result = planned(str(VFK), BOUNDARIES=division.layer(), RECORD=999)
    assert_gives_new_state(result, unit)
    pieces = [piece.area() for row in division.rows() for piece in row["geometry"].asGeometryCollection()]
    assert sorted(row["area_exact"] for row in result.rows()) == pytest.approx(sorted(pieces), abs=0.5)
