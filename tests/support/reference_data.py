"""Public test files. They lie beside the checkout, and their tests are skipped without them."""

from pathlib import Path

import pytest

_FOLDER = Path(__file__).resolve().parents[3] / "shared" / "data"
GNSS = _FOLDER / "gnss"
GRIDS = _FOLDER / "grids"
INSTRUMENTS = _FOLDER / "instruments"
LEVELLING = _FOLDER / "levelling"
MAPA2 = _FOLDER / "mapa2"
NETWORKS = _FOLDER / "networks"
VFK = _FOLDER / "vfk" / "789160.vfk"
GAMA_FILES = sorted(NETWORKS.glob("*.gkf"))

_CONTENTS = {
    GNSS: "real rovers' files and published points in ETRS89 and S-JTSK",
    GRIDS: "the national grids as PROJ distributes them",
    INSTRUMENTS: "real total stations' files",
    LEVELLING: "a real Leica level's file",
    MAPA2: "a MAPA2 job with its result",
    NETWORKS: "GNU Gama's test networks with their results",
}


def why_skipped(folder):
    return f"needs {_CONTENTS[folder]} in {folder}; the repository does not hold that (README, Run and test)"


def needs(folder):
    return pytest.mark.skipif(not folder.is_dir(), reason=why_skipped(folder))


def each_path(paths, folder):
    """Runs a test with each as `path`. For an empty list, pytest's own reason would not say what is missing."""
    cases = [pytest.param(path, id=path.stem) for path in paths]
    return pytest.mark.parametrize("path", cases or [pytest.param(None, marks=needs(folder), id="absent")])
