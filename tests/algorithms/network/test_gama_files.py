"""adjust_gama_file against gama-local's results, and on files of our own."""

import json

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from scipy.optimize import least_squares
from smernik.core.network.model import FREE, PART_OF_AXIS
from smernik.formats.gama.reader import read_gama
from support.files import CASES
from support.qgis_tools import Log, ordinates, refusal, run
from support.reference_data import GAMA_FILES, NETWORKS, each_path, needs
from support.simulated.dense_adjustment import dense_solution, difference, readings
from support.simulated.gama_files import MADE_UP, as_gama_file

NOT_CONVERGED_IN_GAMA = NETWORKS / "2019-prager.gkf"
ROUNDING = 5e-8
"""The expected deviations have seven decimals."""
COMPASS = {"n": (0, 1), "s": (0, -1), "e": (1, 0), "w": (-1, 0)}


@pytest.mark.parametrize("name", MADE_UP)
def test_made_up_networks_agree_with_the_textbook_solution(tmp_path, name):
    network, path = MADE_UP[name], tmp_path / "network.gkf"
    path.write_bytes(as_gama_file(network))
    result, expected = run("adjust_gama_file", INPUT=str(path)), dense_solution(network)
    found, m0 = result.by_id(), np.sqrt(expected.squares / expected.dof) if expected.dof else 1
    assert result["DOF"] == expected.dof and ("The deviations are a priori" in result.log) == (not expected.dof)
    for point, axis in np.argwhere((network.roles >= FREE)[:, PART_OF_AXIS]):
        row, letter = found[network.ids[point]], "yxz"[axis]
        assert row[letter] == pytest.approx(expected.coordinates[point, axis], abs=1e-5)
        assert row[f"m_{letter}"] == pytest.approx(m0 * np.sqrt(expected.covariance[point, axis, axis]), rel=1e-3)


@each_path([path for path in GAMA_FILES if path != NOT_CONVERGED_IN_GAMA], NETWORKS)
def test_published_networks_agree_with_gama(path):
    expected, result = (
        json.loads(path.with_suffix(".expected.json").read_text()),
        run("adjust_gama_file", INPUT=str(path)),
    )
    found = result.by_id()
    assert result["DOF"] == expected["dof"] and set(found) == set(expected["points"])
    assert result["M0"] == pytest.approx(expected["m0"], rel=1e-3, abs=1e-6 * expected["m0_apriori"])
    for name, point in expected["points"].items():
        for axis in set("yxz") & set(point):
            assert found[name][axis] == pytest.approx(point[axis], abs=1e-4)
            if expected["dof"] or expected["m0_used"] == "apriori":
                assert found[name][f"m_{axis}"] == pytest.approx(point[f"m_{axis}"], rel=0.01, abs=ROUNDING)


@needs(NETWORKS)
@pytest.mark.parametrize("name", ["triangle-1", "triangle-2"])
def test_without_redundancy_the_deviations_are_a_priori_and_not_zero(name):
    path = NETWORKS / f"{name}.gkf"
    result, network = run("adjust_gama_file", INPUT=str(path)), read_gama(path.read_bytes()).network
    found = result.by_id()
    start = [
        [found[key][axis] for axis in "yxz"] if key in found else row
        for key, row in zip(network.ids, network.coordinates)
    ]
    dense = dict(zip(network.ids, dense_solution(network, np.array(start, dtype=float)).covariance))
    assert "The deviations are a priori" in result.log
    for key, row in found.items():
        assert [row["m_y"], row["m_x"]] == pytest.approx(np.sqrt(dense[key].diagonal()[:2]), rel=1e-4)


@needs(NETWORKS)
def test_where_gama_does_not_converge_scipy_goes_on_from_its_result_to_ours():
    file, result = (
        read_gama(NOT_CONVERGED_IN_GAMA.read_bytes()),
        run("adjust_gama_file", INPUT=str(NOT_CONVERGED_IN_GAMA)),
    )
    expected = json.loads(NOT_CONVERGED_IN_GAMA.with_suffix(".expected.json").read_text())
    network, measured, found = file.network, file.network.measurements, result.by_id()
    assert not network.correlated and not file.mirrored
    start, unknown = network.coordinates.copy(), (network.roles >= FREE)[:, PART_OF_AXIS]
    adjusted = np.flatnonzero(unknown.any(axis=1))
    start[adjusted] = [[expected["points"][key][axis] for axis in "yxz"] for key in network.ids[adjusted]]
    shifts = np.zeros(measured.circle.max() + 2)
    shifts[measured.circle] = difference(measured, readings(measured, start, shifts), measured.value)

    def residuals(values):
        yxz = start.copy()
        yxz[unknown] += values[len(shifts) :]
        return (
            difference(measured, readings(measured, yxz, shifts + values[: len(shifts)]), measured.value)
            / measured.sigma
        )

    best = least_squares(residuals, np.zeros(len(shifts) + unknown.sum()), "3-point", xtol=1e-12, ftol=1e-12)
    m0 = np.sqrt(2 * best.cost / expected["dof"])
    assert result["DOF"] == expected["dof"] and result["M0"] == pytest.approx(m0, rel=1e-5) and m0 < expected["m0"]
    ours = [[found[key][name] for name in ("y", "x", "z", "m_y", "m_x", "m_z")] for key in network.ids[adjusted]]
    deviations = m0 * np.sqrt(np.linalg.pinv(best.jac.T @ best.jac).diagonal()[len(shifts) :])
    np.testing.assert_allclose(np.array(ours)[:, :3].ravel(), start[unknown] + best.x[len(shifts) :], rtol=0, atol=1e-5)
    np.testing.assert_allclose(np.array(ours)[:, 3:].ravel(), deviations, rtol=1e-3)


def gama_file(tmp_path, body, network="", description=""):
    path = tmp_path / "network.gkf"
    path.write_text(
        f'<gama-local><network {network}><description>{description}</description><parameters sigma-act="apriori"/>'
        f"<points-observations>{body}</points-observations></network></gama-local>",
        encoding="utf-8",
    )
    return str(path)


def two_distances(y=0, x=0, name="P"):
    """The new point is known to 10 mm along the line from A, which runs (3, 4) in y and x, and to 2 mm across it."""
    return (
        f'<point id="A" y="{y - 30}" x="{x - 40}" fix="xy"/><point id="B" y="{y + 40}" x="{x - 30}" fix="xy"/>'
        f'<point id="{name}" y="{y}" x="{x}" adj="xy"/><obs from="{name}">'
        '<distance to="A" val="50" stdev="10"/><distance to="B" val="50" stdev="2"/></obs>'
    )


def assert_outline(result, centre, along):
    (row,) = result.rows("ELLIPSES")
    assert (row["a"], row["b"]) == pytest.approx((0.01, 0.002)) and row["geometry"].isGeosValid()
    spokes = np.array([(vertex.x(), vertex.y()) for vertex in row["geometry"].vertices()]) - centre
    along = np.array(along) / np.hypot(*along)
    sizes = np.hypot(spokes @ along / 0.01, spokes @ (along[1], -along[0]) / 0.002)
    assert sizes == pytest.approx(row["scale"], rel=1e-5)
    point = result.rows()[0]["geometry"].constGet()
    assert (point.x(), point.y()) == pytest.approx(centre, abs=1e-6)


@pytest.mark.parametrize("angles", ["left-handed", "right-handed"])
@pytest.mark.parametrize("axes", ["ne", "sw", "es", "wn", "en", "nw", "se", "ws"])
def test_ellipses_lie_on_the_map_by_the_compass_of_the_file(tmp_path, axes, angles):
    result = run(
        "adjust_gama_file", INPUT=gama_file(tmp_path, two_distances(200, 700), f'axes-xy="{axes}" angles="{angles}"')
    )
    to_map = np.array([COMPASS[axes[1]], COMPASS[axes[0]]])
    assert_outline(result, (200, 700) @ to_map, (3, 4) @ to_map)
    assert [result.rows()[0][axis] for axis in "yx"] == pytest.approx([200, 700]) and not result.layer().crs().isValid()


@pytest.mark.parametrize("angles", ["left-handed", "right-handed"])
@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513"])
def test_ellipses_in_sjtsk(tmp_path, crs, angles):
    path = gama_file(tmp_path, two_distances(740000, 1040000), f'axes-xy="sw" angles="{angles}"')
    result = run("adjust_gama_file", INPUT=path, CRS=crs, ELLIPSE_SCALE=500)
    assert_outline(result, ordinates(740000, 1040000, crs), ordinates(3, 4, crs))
    assert result.layer("ELLIPSES").crs().authid() == crs and result.rows("ELLIPSES")[0]["scale"] == 500


def test_markup_stays_text(tmp_path):
    markup = "&lt;i&gt;{0}&amp;"
    body = two_distances(name=markup) + f'<point id="lost{markup}" adj="xy"/>'
    result = run("adjust_gama_file", INPUT=gama_file(tmp_path, body, description=markup))
    assert list(result.by_id()) == ["<i>{0}&"] and "<i>{0}" not in result.report and f"lost{markup}" in result.report


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("", "observation"),
        ("<point", "XML"),
        ('<point id="A" y="0" x="0" fix="xy"/><obs from="A"><distance to="B" val="5" stdev="1"/></obs>', "B"),
        (two_distances().replace("adj=", "fix="), "nothing to adjust"),
        (two_distances().replace("fix=", "adj="), "determine no point"),
        (two_distances().replace('val="50"', 'val="-50"'), "-50"),
    ],
)
def test_bad_files_are_refused_in_words(tmp_path, body, words):
    assert words in refusal("adjust_gama_file", INPUT=gama_file(tmp_path, body))


def test_a_sight_to_an_undeclared_point_fails_alone(tmp_path):
    body = two_distances() + '<obs from="P"><distance to="Q" val="5" stdev="1"/></obs>'
    result = run("adjust_gama_file", INPUT=gama_file(tmp_path, body))
    assert (result["SOLVED"], result["FAILED"]) == (2, 1) and "Point Q" in result.rows("RESULTS")[2]["note"]


def test_a_cancel_during_the_adjustment_stops_it(tmp_path):
    feedback = Log()
    feedback.progressChanged.connect(lambda percent: percent > 20 and feedback.cancel())
    with pytest.raises(QgsProcessingException, match="(?i)cancel"):
        run("adjust_gama_file", feedback, INPUT=gama_file(tmp_path, two_distances()))


@pytest.mark.parametrize(
    ("name", "decimals", "expected"),
    [("free_station_3d", 3, {"x": 112, "y": 105, "z": 50}), ("old_angle", 4, {"x": 100.0002, "y": 100.0021})],
)
def test_files_that_gama_reads(name, decimals, expected):
    (point,) = run("adjust_gama_file", INPUT=str(CASES / "books" / f"{name}.gkf")).rows()
    assert {axis: round(point[axis], decimals) for axis in expected} == expected
