"""Public test files. They lie beside the checkout, and their tests are skipped without them."""

from pathlib import Path

_FOLDER = Path(__file__).resolve().parents[3] / "shared" / "data"
GNSS = _FOLDER / "gnss"
GRIDS = _FOLDER / "grids"
INSTRUMENTS = _FOLDER / "instruments"
LEVELLING = _FOLDER / "levelling"
MAPA2 = _FOLDER / "mapa2"
NETWORKS = _FOLDER / "networks"
VFK = _FOLDER / "vfk" / "789160.vfk"
GAMA_FILES = sorted(NETWORKS.glob("*.gkf"))
