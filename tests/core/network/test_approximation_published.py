"""Approximate coordinates against the adjusted ones of published networks."""

import json
from dataclasses import replace

import numpy as np
import pytest
from smernik.core.network.approximation import approximate
from smernik.core.network.model import FREE, PART_OF_AXIS
from smernik.formats.gama.reader import read_gama
from support.reference_data import GAMA_FILES, NETWORKS, each_path

MIRRORED = {
    # Distances from two fixed points alone, and slope distances from fixed points in one plane.
    "Benning82_Distance_fix": "unplaced_mirrored",
    "Ghilani14_5_Distance_fix": "unplaced_mirrored",
    "Wolf_3D_Distance_fix": "unplaced_height_mirrored",
}


@pytest.mark.parametrize("wiped", [False, True])
@each_path(GAMA_FILES, NETWORKS)
def test_points_are_placed_near_their_adjusted_positions(path, wiped):
    file = read_gama(path.read_bytes())
    network = file.network
    if wiped:
        is_free = (network.roles == FREE)[:, PART_OF_AXIS]
        network = replace(network, coordinates=np.where(is_free, np.nan, network.coordinates))
    found = approximate(network, ~file.notes.failed)
    assert not found.local
    ids = list(network.ids)
    adjusted = np.full(network.coordinates.shape, np.nan)
    for name, expected in json.loads(path.with_suffix(".expected.json").read_text())["points"].items():
        adjusted[ids.index(name)] = [expected.get(letter, np.nan) for letter in "yxz"]
    adjusted[:, 0] *= -1 if file.mirrored else 1
    for point, axis in zip(*np.nonzero(np.isfinite(adjusted) & np.isnan(found.coordinates))):
        assert wiped and found.causes[point, PART_OF_AXIS[axis]].code == MIRRORED.get(path.stem)
    # New points follow the given ones, which a free adjustment moves too: by 2 m in the railway survey.
    given, new = (np.nan_to_num(np.abs(at - adjusted)).max() for at in (network.coordinates, found.coordinates))
    assert new < given + 1.0
