"""Reading gama-local files. Where the format's manual is silent, the expected values are those of gama-local 2.33."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from smernik.core.angles import DEGREE, GON
from smernik.core.network.model import CONSTRAINED, FIXED, FREE, UNUSED, Measured
from smernik.core.problems import SurveyError
from smernik.formats.gama.grammar import AXES
from smernik.formats.gama.reader import read_gama
from smernik.i18n import describe

CC, SECOND = GON / 1e4, DEGREE / 3600


def xml(body, network="", defaults="", parameters=""):
    return (
        f"<gama-local><network {network}><parameters {parameters}/><points-observations {defaults}>\n"
        f"{body}</points-observations></network></gama-local>"
    )


def read(*parts, **named):
    return read_gama(xml(*parts, **named).encode())


def obs(body):
    return f'<obs from="A">{body}</obs>'


def levelled(count, band, numbers, dim=None):
    rows = '<dh from="A" to="B" val="1"/>' * count
    matrix = f'<cov-mat dim="{dim or count}" band="{band}">{numbers}</cov-mat>'
    return f"<height-differences>{rows}{matrix}</height-differences>"


def refusal(text):
    with pytest.raises(SurveyError) as caught:
        read_gama(text.encode())
    return describe(caught.value.problem)


def codes(file):
    return [warning.code for warning in file.warnings if describe(warning)]


def test_parameters_and_their_defaults():
    plain, own = read(""), read("", parameters='sigma-apr="2" conf-pr=".9" tol-abs="50" sigma-act=" apriori"')
    assert (plain.sigma_apr, plain.confidence, plain.tolerance, plain.a_priori) == (10, 0.95, 1, False)
    assert (own.sigma_apr, own.confidence, own.tolerance, own.a_priori) == (2, 0.9, 0.05, True)
    assert (plain.axes_xy, plain.mirrored, len(plain.lines)) == ("ne", False, 0)


def test_deviations_take_the_unit_of_their_value():
    body = '<direction to="B" val="63.9347"/><direction to="C" val="57-32-28.428"/><angle bs="B" fs="C" val="-0-30-0" '
    file = read(
        obs(body + 'stdev="2"/><s-distance to="B" val="4000"/>'), "", 'direction-stdev="10" distance-stdev="5 3 .5"'
    )
    measured = file.network.measurements
    assert measured.value == pytest.approx([63.9347 * GON, 63.9347 * GON, -0.5 * DEGREE, 4000], abs=1e-12)
    assert measured.sigma == pytest.approx([10 * CC, 10 * SECOND, 2 * SECOND, 0.011])
    assert file.in_degrees and measured.back.tolist() == [-1, -1, 1, -1] and measured.circle.tolist() == [0, 0, -1, -1]


def test_levelling_takes_its_own_deviation_before_its_length():
    rows = '<dh from="A" to="B" val="1" dist="4"/><dh from="A" to="B" val="1" dist="4" stdev="1"/>'
    text = xml(f"<height-differences>{rows}</height-differences>")
    late = read_gama(text.replace("</network>", '<parameters sigma-apr="3"/></network>').encode())
    assert read_gama(text.encode()).network.measurements.sigma == pytest.approx([0.02, 0.001])
    assert late.network.measurements.sigma == pytest.approx([0.006, 0.001]) and codes(late) == ["gama_late_sigma"]


@pytest.mark.parametrize("axes", AXES)
@pytest.mark.parametrize(("hand", "east"), [("left", 1), ("right", -1)])
def test_an_azimuth_points_the_same_way_in_every_system(axes, hand, east):
    file = read(obs('<azimuth to="B" val="10" stdev="1"/>'), f'axes-xy="{axes}" angles="{hand}-handed"')
    compass = {"n": math.cos(10 * GON), "e": east * math.sin(10 * GON)}
    compass.update(s=-compass["n"], w=-compass["e"])
    (bearing,) = file.network.measurements.value
    found = math.cos(bearing), math.sin(bearing) * (-1 if file.mirrored else 1)
    assert found == pytest.approx([compass[letter] for letter in axes])


VECTOR = (
    '<vectors><vec from="A" to="B" dx="1" dy="2" dz="3" to_dh="1"/>'
    '<cov-mat dim="3" band="2">4 1 2 9 3 16</cov-mat></vectors>'
)


def test_mirroring_turns_every_y():
    observed = '<coordinates><point id="A" x="5" y="6"/><cov-mat dim="2" band="0">1 4</cov-mat></coordinates>'
    file = read(VECTOR + observed, 'axes-xy="en"')
    measured = file.network.measurements
    assert measured.kind.tolist() == [Measured.DX, Measured.DY, Measured.DZ, Measured.X, Measured.Y]
    assert measured.value.tolist() == [1, -2, 3, 5, -6] and file.network.coordinates[0, :2].tolist() == [-6, 5]
    assert measured.sigma == pytest.approx([0.002, 0.003, 0.004, 0.001, 0.002])
    (block,) = file.network.correlated
    np.testing.assert_allclose(block.covariance * 1e6, [[4, -1, 2], [-1, 9, -3], [2, -3, 16]])
    assert codes(file) == ["gama_vector_heights", "gama_mirrored_covariances"]


def test_heights_and_the_second_face():
    rows = '<z-angle to="B" val="301"/><s-distance to="B" val="9" from_dh="1" to_dh="1.2"/><distance to="B" val="9"/>'
    network = read(f'<obs from="A" from_dh="1.5">{rows}<cov-mat dim="3" band="1">4 1 4 0 4</cov-mat></obs>').network
    assert network.measurements.lift == pytest.approx([1.5, -0.2, 0])
    assert network.measurements.value[0] == pytest.approx(99 * GON)
    assert network.correlated[0].covariance[0, 1] == pytest.approx(-CC * 1e-3)


def test_declarations_add_up():
    file = read(
        obs('<distance to=" B  1 " val="1" stdev="1"/>')
        + '<point id="B 1" fix="xy" adj="xyZ"/><point id="B 1" x="1" y="2"/><point id="B 1" z="3"/>'
        + '<point id="C" z="1" fix="Z"/><point id="C" z="2"/><point id="C" adj="z"/>'
    )
    assert file.network.ids.tolist() == ["B 1", "C", "A"] and file.network.measurements.target.tolist() == [0]
    assert file.network.roles.tolist() == [[FIXED, CONSTRAINED], [UNUSED, FREE], [UNUSED, UNUSED]]
    np.testing.assert_equal(file.network.coordinates[:2], [[2, 1, 3], [np.nan, np.nan, 2]])
    assert codes(file) == ["gama_fixed_moved", "gama_fixed_released"]


def test_a_matrix_splits_into_blocks_even_when_they_interleave():
    network = read(levelled(5, 2, "4 0 1  9 0 2  4 0 0  9 0  25")).network
    assert [block.rows.tolist() for block in network.correlated] == [[0, 2], [1, 3]]
    np.testing.assert_allclose(network.correlated[1].covariance * 1e6, [[9, 2], [2, 9]])
    assert network.measurements.sigma[4] == pytest.approx(0.005)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ('<distance to="B" val="1O" stdev="1"/>', "val is “1O”"),
        ('<distance to="B" val="1_0" stdev="1"/>', "val is “1_0”"),
        ('<distance to="B" val="inf" stdev="1"/>', "val is “inf”"),
        ('<direction to="B" val="1-75-0" stdev="1"/>', "val is “1-75-0”"),
        ('<s-distance to="B" val="1" stdev="1" to_dh="x"/>', "to_dh is “x”"),
        ('<distance to="B" val="1"/>', "no standard deviation"),
        ('<distance to="B" val="1" stdev="0"/>', "zero, negative"),
        ('<distance to="B" val="-1" stdev="1"/>', "-1.000 m"),
        ('<z-angle to="B" val="401" stdev="1"/>', "401.0000 gon"),
        ('<angle bs="A" fs="B" val="1" stdev="1"/>', "point A to itself"),
        ('<direction from="C" to="B" val="1" stdev="1"/>', "another station"),
    ],
)
def test_a_bad_observation_fails_alone(row, words):
    good = '<distance to="B" val="2,5" stdev="1"/>'
    file = read(obs(f"{good}\n{row}\n{good}"))
    assert file.notes.failed.tolist() == [False, True, False] and file.lines.tolist() == [2, 3, 4]
    assert words in describe(file.notes.problems()[1][0]) and file.network.measurements.value[2] == 2.5


def test_rows_keep_their_place_in_a_long_file():
    rows = [f'<distance to="P{row}" val="{row}" stdev="1"/>' for row in range(1, 30_001)]
    shares = []
    file = read_gama(xml(obs("\n".join(rows).replace('"29000"', '"x"'))).encode(), shares.append)
    assert list(file.notes.problems()) == [28_999] and file.lines[-1] == 30_001
    assert file.network.ids[file.network.measurements.target[-1]] == "P30000"
    assert len(shares) > 1 and shares == sorted(shares) and shares[-1] == 1


FAULTS = [
    (obs('<distanse to="B"/>'), "<distanse> does not belong in <obs>"),
    (obs('<distance to="B"><distance to="B"/></distance>'), "does not belong in <distance>"),
    (obs('<distance to="B" val="1" stdv="1"/>'), "no attribute “stdv”"),
    (obs('<distance val="1"/>'), "attribute to is missing"),
    ('<obs><direction to="B" val="1"/></obs>', "attribute from is missing"),
    (obs('distance to="B" val="1"/>'), "outside any tag"),
    ('<point id="A" x="1"/>', "only one of x and y"),
    ('<point id="A" z="high"/>', "z is “high”"),
    ('<point id="A" fix="yx"/>', "Write one of"),
    ("<point id=A/>", "not valid XML"),
    (levelled(2, 1, "1 2 1"), "not positive definite"),
    (levelled(2, 1, "1 1 1"), "not positive definite"),
    (levelled(2, 0, "1 0"), "not positive definite"),
    (levelled(2, 1, "1 1"), "call for 3"),
    (levelled(2, 0, "1 a"), "holds “a”"),
    (levelled(2, 0, "1 1", dim=10**12), "its set has 2"),
    (levelled(2001, 1, "4 1 " * 2000 + "4"), "the limit is 2000"),
]


@pytest.mark.parametrize(("body", "words"), FAULTS, ids=[words for _, words in FAULTS])
def test_a_structural_fault_names_its_line(body, words):
    message = refusal(xml(body))
    assert message.startswith("Line 2") and words in message


def test_narrow_bands_cannot_fill_the_memory():
    assert "million numbers" in refusal(xml(levelled(2000, 1, "4 1 " * 1999 + "4") * 11))


def test_other_files_are_told_apart():
    assert "no <network>" in refusal("") and "<gama-local-adjustment>" in refusal("<gama-local-adjustment/>")
    assert "cut off" in refusal(xml("")[:-20])


def test_entities_are_refused_and_an_old_doctype_is_not_loaded():
    old = '<!DOCTYPE gama-xml SYSTEM "absent.dtd"><!-- &c; -->' + xml('<point id="&lt;" z="12"/>', parameters='old="1"')
    file = read_gama(old.replace("gama-local", "gama-xml").encode())
    assert file.network.ids.tolist() == ["<"] and codes(file) == ["gama_unknown_parameter"]
    assert "entity “e”" in refusal(old.replace("12", "1&e;2"))
    assert "entity “e”" in refusal('<!DOCTYPE gama-local [<!ENTITY e "1">]>' + xml(""))


@pytest.mark.parametrize(
    ("declared", "codec"),
    [
        *((name, name) for name in ("UTF-8", "UTF-16", "utf-16-be", "iso-8859-2", "windows-1250")),
        *[("cp-1250", "cp1250"), ("utf-8", "utf-8-sig"), ("utf-16", "utf-8"), ("", "cp1250"), ("", "utf-8")],
    ],
)
def test_encodings(declared, codec):
    prolog = f'<?xml version="1.0" encoding="{declared}"?>' if declared else ""
    assert read_gama((prolog + xml('<point id="Šťáž"/>')).encode(codec)).network.ids.tolist() == ["Šťáž"]


def test_ids_that_mixed_encodings_garble_are_named():
    data = xml('<point id="Šťáž"/><point id="?1"/>').encode().replace(b"?", "Ž".encode("cp1250"))
    assert codes(read_gama(data)) == ["gama_garbled_ids"]


SOUND = xml(
    '<point id="A" x="1" y="2" fix="xy"/>'
    + obs('<direction to="B" val="1-2-3"/><s-distance to="B" val="5" to_dh="1"/><azimuth to="B" val="1" stdev="2"/>')
    + VECTOR,
    'axes-xy="en"',
    'direction-stdev="1" distance-stdev="1 2 3"',
    'sigma-apr="1"',
)
ODD_VALUES = ["", " ", "0", "-1", "1e15", "1e-320", "1e999", "nan", "A", "1 2", "1-2-3", "1 1e9 1e9", "-1e-3", "٣"]


def assert_result_or_clear_error(data):
    try:
        file = read_gama(data)
    except SurveyError as error:
        assert describe(error.problem)
    else:
        sound = file.network.measurements.select(np.flatnonzero(~file.notes.failed))
        assert np.isfinite([sound.value, sound.sigma, sound.lift]).all() and (sound.sigma > 0).all()
        assert all(describe(problems[0]) for problems in file.notes.problems().values())


@given(st.binary(max_size=8), st.integers(0, len(SOUND)), st.integers(0, 40))
@settings(max_examples=300)
def test_any_bytes_give_a_result_or_a_clear_error(noise, start, length):
    assert_result_or_clear_error(noise)
    assert_result_or_clear_error(SOUND[:start].encode() + noise + SOUND[start + length :].encode())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("value", ODD_VALUES)
def test_any_attribute_may_hold_anything(value):
    parts = SOUND.split('"')
    for place in range(1, len(parts), 2):
        assert_result_or_clear_error('"'.join([*parts[:place], value, *parts[place + 1 :]]).encode())
