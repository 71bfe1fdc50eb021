"""Written files read back as the same network, and gama-local adjusts them to the expected results."""

import json
import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from smernik.core.angles import signed
from smernik.core.arrays import texts
from smernik.core.network.model import FIXED, FREE, IS_ANGULAR, Correlated, Measured, Measurements, Network
from smernik.core.problems import SurveyError
from smernik.formats.gama.grammar import AXES
from smernik.formats.gama.reader import read_gama
from smernik.formats.gama.writer import write_gama
from smernik.i18n import describe
from support.reference_data import GAMA_FILES, NETWORKS, each_path
from support.simulated.gama_files import MADE_UP, as_gama_file

each_sample = each_path(GAMA_FILES, NETWORKS)
M = Measured


def rewritten(file):
    names = ("description", "axes_xy", "sigma_apr", "a_priori", "confidence", "tolerance")
    return write_gama(file.network, **{name: getattr(file, name) for name in names})


def assert_same_measurements(found, expected):
    for name in ("kind", "station", "target", "back"):
        assert getattr(found, name).tolist() == getattr(expected, name).tolist()
    gap, angular = found.value - expected.value, IS_ANGULAR[found.kind]
    assert np.abs(signed(gap[angular])).max(initial=0) < 1e-11 and np.abs(gap[~angular]).max(initial=0) < 1e-7
    np.testing.assert_allclose(found.sigma, expected.sigma, rtol=1e-9)
    np.testing.assert_allclose(found.lift, expected.lift, atol=1e-7)


def small(kinds, ids=("A", "B", "C"), blocks=(), **columns):
    columns = {"station": 0, "target": 1, "value": np.ones(len(kinds)), "sigma": 0.01, **columns}
    correlated = [Correlated(np.array(rows), 5e-5 * (1 + np.eye(len(rows)))) for rows in blocks]
    coordinates, roles = np.full((len(ids), 3), np.nan), np.full((len(ids), 2), FREE)
    return Network(texts(ids), coordinates, roles, Measurements.of(kinds, **columns), correlated)


def read_back(network, **options):
    return read_gama(write_gama(network, description="", **options)).network


@each_sample
def test_a_sample_survives_writing(path):
    assert_survives_writing(path.read_bytes())


@pytest.mark.parametrize("name", MADE_UP)
def test_a_made_up_file_survives_writing(name):
    assert_survives_writing(as_gama_file(MADE_UP[name]))


def assert_survives_writing(data):
    first = read_gama(data)
    second = read_gama(rewritten(first))
    before, after = first.network, second.network
    assert not first.notes.failed.any() and not second.mirrored
    assert (second.description, second.sigma_apr, second.a_priori) == (
        first.description,
        first.sigma_apr,
        first.a_priori,
    )
    assert after.ids.tolist() == before.ids.tolist() and after.roles.tolist() == before.roles.tolist()
    np.testing.assert_allclose(after.coordinates, before.coordinates, rtol=0, atol=1e-7)
    assert_same_measurements(after.measurements, before.measurements)
    assert after.measurements.circle.tolist() == before.measurements.circle.tolist()
    assert [block.rows.tolist() for block in after.correlated] == [block.rows.tolist() for block in before.correlated]
    for found, expected in zip(after.correlated, before.correlated):
        np.testing.assert_allclose(found.covariance, expected.covariance, rtol=1e-12)


@pytest.mark.skipif(not shutil.which("gama-local"), reason="gama-local is not on PATH")
@each_sample
def test_gama_adjusts_a_rewritten_sample_as_expected(path, tmp_path):
    if path.stem == "railway-survey":
        pytest.skip("gama-local takes half a minute; the same network with approximations is tested")
    file = read_gama(path.read_bytes())
    if "gama_mirrored_covariances" in [warning.code for warning in file.warnings]:
        # The expected results take these covariances with y reversed, which is to say unmirrored.
        unmirrored = read_gama(path.read_bytes().replace(b'axes-xy="en"', b'axes-xy="ne"'))
        file = replace(file, network=replace(file.network, correlated=unmirrored.network.correlated))
    (tmp_path / "in.gkf").write_bytes(rewritten(file))
    command = ["gama-local", "in.gkf", "--algorithm", "envelope", "--cov-band", "0", "--xml", "-"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True, encoding="utf-8").stdout
    expected = json.loads(path.with_suffix(".expected.json").read_text("utf-8"))

    def inside(tag, text=result):
        return re.search(f"<{tag}>(.*?)</{tag}>", text, re.DOTALL | re.IGNORECASE)[1]

    assert int(inside("degrees-of-freedom")) == expected["dof"]
    assert float(inside("aposteriori")) == pytest.approx(expected["m0"], rel=1e-3, abs=1e-4)
    points = {inside("id", point): point for point in inside("adjusted").split("<point>")[1:]}
    assert points.keys() == expected["points"].keys()
    for name, coordinates in expected["points"].items():
        for axis in coordinates.keys() & "xyz":
            sign = -1 if axis == "y" and file.mirrored else 1
            assert sign * float(inside(axis, points[name])) == pytest.approx(coordinates[axis], abs=1e-5)


@given(st.permutations(range(13)), st.sampled_from(AXES))
def test_every_kind_in_any_order_keeps_its_values_and_covariances(order, axes_xy):
    kind = np.array(order)
    row_of = np.argsort(kind)
    network = small(
        kind,
        blocks=[row_of[[M.DIRECTION, M.ZENITH, M.DISTANCE]], row_of[[M.DY, M.DZ]], row_of[[M.X, M.Z]]],
        station=kind >= M.Y,
        value=1 + kind / 7,
        back=np.where(kind == M.ANGLE, 2, -1),
        circle=np.where(kind == M.DIRECTION, 7, -1),
        lift=0.3 * (kind == M.ZENITH) - 0.2 * (kind == M.SLOPE_DISTANCE),
    )
    found = read_back(network, axes_xy=axes_xy)
    measured = found.measurements
    assert_same_measurements(measured.select(np.argsort(measured.kind)), network.measurements.select(row_of))
    blocks = {frozenset(measured.kind[rows].tolist()) for rows, _ in found.correlated}
    assert blocks == {frozenset(kind[rows].tolist()) for rows, _ in network.correlated}
    for rows, covariance in found.correlated:
        np.testing.assert_allclose(covariance, 5e-5 * (1 + np.eye(len(rows))))


def test_interleaved_circles_stay_apart():
    found = read_back(small([M.DIRECTION] * 4, circle=[5, 2, 5, 2], value=[1, 2, 3, 4])).measurements
    assert found.circle.tolist() == [0, 0, 1, 1] and found.value == pytest.approx([1, 3, 2, 4])


def test_an_observed_height_does_not_move_a_fixed_one():
    network = small([M.Z], target=0)
    network.coordinates[0, 2], network.roles[0, 1] = 5.0, FIXED
    found = read_back(network)
    assert found.coordinates[0, 2] == 5 and found.measurements.value.tolist() == [1]


def test_a_lone_dz_is_a_height_difference():
    assert read_back(small([M.DZ])).measurements.kind.tolist() == [M.HEIGHT_DIFFERENCE]


@given(st.text(st.characters() | st.sampled_from("<>&\"' \t"), max_size=6), st.text(max_size=20))
def test_any_id_comes_back_or_is_refused(name, description):
    try:
        data = write_gama(small([M.DISTANCE], ids=(name, "B")), description=description)
    except SurveyError as error:
        assert error.problem.code == "gama_bad_ids"
        assert name in ("", "B") or " " in name or not name.isprintable()
    else:
        assert read_gama(data).network.ids.tolist() == [name, "B"]


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (small([M.DISTANCE], ids=("A ", "B\x01", "C")), "point numbers: “A ”, “B\\x01”."),
        (small([M.DISTANCE], value=[np.nan]), "A → B. Each needs"),
        (small([M.DISTANCE], value=[0]), "A → B. Each needs"),
        (small([M.AZIMUTH], sigma=0), "A → B. Each needs"),
        (small([M.DX, M.DY]), "all three differences"),
        (small([M.X], target=0), "both y and x"),
        (small([M.DISTANCE, M.HEIGHT_DIFFERENCE], blocks=[[0, 1]]), "correlations"),
        (small([M.DIRECTION] * 2, circle=[0, 1], blocks=[[0, 1]]), "correlations"),
    ],
)
def test_what_the_format_cannot_hold_is_named(network, words):
    with pytest.raises(SurveyError) as caught:
        write_gama(network, description="")
    assert words in describe(caught.value.problem)
