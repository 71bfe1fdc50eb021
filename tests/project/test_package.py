"""The ZIP and metadata.txt keep the QGIS plugin repository's rules."""

import os
import re
import zipfile
from pathlib import Path

import pytest
from package import ROOT, SHIPPED, VERSION, read_metadata, write_zip


@pytest.fixture
def tree(tmp_path):
    root = tmp_path / "checkout"
    wanted = ["metadata.txt", "i18n/sk.po", "layers/styles/new.qml", "examples/a/chain.model3", "ui/icons/pick.svg"]
    litter = ["core/__pycache__/a.pyc", "core/a.py~", "examples/.hidden", "tests/test_a.py", "scripts/a.py", "Makefile"]
    for name in wanted + litter:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text("[general]\nversion=2.3.4\n")
    return root, wanted


def test_zip_takes_whole_folders_and_leaves_litter(tree, tmp_path):
    root, wanted = tree
    path = write_zip(tmp_path, root)
    assert path.name == "smernik-2.3.4.zip"
    with zipfile.ZipFile(path) as archive:
        assert sorted(archive.namelist()) == sorted(f"smernik/{name}" for name in wanted)


def test_zip_does_not_depend_on_times_or_modes(tree, tmp_path):
    root, wanted = tree
    first = write_zip(tmp_path, root).read_bytes()
    for name in wanted:
        os.utime(root / name, (1e9, 1e9))
        (root / name).chmod(0o700)
    assert write_zip(tmp_path, root).read_bytes() == first


def test_zip_keeps_the_repository_rules(tmp_path):
    path = write_zip(tmp_path)
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        assert b"GNU GENERAL PUBLIC LICENSE" in archive.read("smernik/LICENSE")
    assert {name.split("/")[0] for name in names} == {"smernik"}
    required = ("__init__.py", "plugin.py", "metadata.txt", read_metadata()["icon"])
    assert {f"smernik/{name}" for name in required} <= set(names)
    assert not {Path(name).suffix for name in names} & {".pyc", ".so", ".dll", ".pyd", ".exe", ".sh", ".zip"}
    assert path.stat().st_size < 20e6


def test_no_source_folder_is_left_out():
    packages = {path.parent.name for path in ROOT.glob("*/__init__.py")}
    assert packages - {"tests"} <= set(SHIPPED)


def test_metadata():
    metadata = read_metadata()
    for key in ("name", "description", "about", "author", "tags"):
        assert metadata[key].strip()
    for key in ("homepage", "repository", "tracker"):
        assert metadata[key].startswith("https://")
    assert re.fullmatch(r"\S+@\S+\.\w+", metadata["email"])
    assert re.fullmatch(r"\d+\.\d+\.\d+", VERSION)
    assert (metadata["qgisMinimumVersion"], metadata["qgisMaximumVersion"]) == ("3.22", "4.99")
    assert metadata["hasProcessingProvider"] == "yes"
    assert "supportsQt6" not in metadata
