"""Writes dist/smernik-<version>.zip, the file that QGIS installs. The same sources give the same bytes."""

from __future__ import annotations

import configparser
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PLUGIN = "smernik"

# Whole folders are taken, so a new module, translation, style or model needs no entry here.
SHIPPED = (
    *("__init__.py", "plugin.py", "metadata.txt", "LICENSE", "README.md"),
    *("algorithms", "core", "docs", "examples", "formats", "i18n", "icons", "layers", "report", "ui"),
)
_LITTER = (".pyc", ".pyo", ".orig", ".rej", ".bak", "~", "-wal", "-shm", ".aux.xml")
_SCRIPTS = (".sh", ".bat")  # the plugin repository takes no executables
_EARLIEST_ZIP_DATE = (1980, 1, 1, 0, 0, 0)


def read_metadata(root: Path = ROOT) -> dict[str, str]:
    """metadata.txt as the plugin repository reads it: a bare % is an error."""
    parser = configparser.ConfigParser()
    parser.optionxform = str  # type: ignore[assignment,method-assign]
    parser.read_string((root / "metadata.txt").read_text(encoding="utf-8"))
    return dict(parser["general"])


VERSION = read_metadata()["version"]


def shipped_files(root: Path = ROOT) -> list[Path]:
    """The plugin's files, relative to `root`."""
    found = [path for name in SHIPPED for path in (root / name, *(root / name).rglob("*")) if path.is_file()]
    return sorted(
        path
        for path in (path.relative_to(root) for path in found)
        if not path.name.endswith(_LITTER + _SCRIPTS)
        and not any(part.startswith((".", "__pycache__")) for part in path.parts)
    )


def write_zip(folder: Path, root: Path = ROOT) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / f"{PLUGIN}-{read_metadata(root)['version']}.zip"
    with zipfile.ZipFile(target, "w") as archive:
        for path in shipped_files(root):
            entry = zipfile.ZipInfo(f"{PLUGIN}/{path.as_posix()}", _EARLIEST_ZIP_DATE)
            entry.create_system = 3  # Unix, so that the mode below is read
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, (root / path).read_bytes(), zipfile.ZIP_DEFLATED)
    return target


if __name__ == "__main__":
    print(write_zip(ROOT / "dist").relative_to(ROOT))
