"""The ZIP and metadata.txt keep the QGIS plugin repository's rules."""

import importlib.util
import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from package import ROOT, SHIPPED, VERSION, read_metadata, write_zip


@pytest.fixture
def tree(tmp_path):
    root = tmp_path / "checkout"
    wanted = ["metadata.txt", "i18n/sk.po", "layers/styles/new.qml", "examples/a/chain.model3", "ui/icons/pick.svg"]
    litter = ["core/__pycache__/a.pyc", "core/a.py~", "examples/.hidden", "tests/test_a.py", "scripts/a.py", "Makefile"]
    litter += ["examples/batch.sh"]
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


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zip")
    with zipfile.ZipFile(write_zip(folder)) as archive:
        archive.extractall(folder)
    return folder / "smernik"


def test_zip_holds_only_text_pictures_and_grids(unpacked):
    for path in filter(Path.is_file, unpacked.rglob("*")):
        name, content = path.relative_to(unpacked).as_posix(), path.read_bytes()
        assert re.fullmatch(r"[A-Za-z0-9_./-]+", name)
        assert not re.search(r"(^|/)(tests?/|test_|conftest|\.)", name)
        assert not content.startswith(b"#!"), name
        is_grid = name.startswith("core/gnss/grids/") and name.endswith(".npz")
        assert is_grid or content.startswith(b"\x89PNG") or b"\0" not in content, name


def test_zip_has_the_licence_that_the_metadata_names(unpacked):
    assert read_metadata(unpacked)["license"] == "GPL-2.0-or-later"
    assert "Version 2, June 1991" in (unpacked / "LICENSE").read_text(encoding="utf-8")


@pytest.mark.skipif(not importlib.util.find_spec("bandit"), reason="needs Bandit")
def test_bandit_finds_nothing_in_the_zip(unpacked):
    # With none of the project's settings, and no finding excused by a comment.
    command = [sys.executable, "-m", "bandit", "--quiet", "--ignore-nosec", "--format", "json", "--recursive", "."]
    printed = subprocess.run(command, cwd=unpacked, stdout=subprocess.PIPE, encoding="utf-8", check=False).stdout
    report = json.loads(printed[printed.index("{") :])
    assert [f"{found['filename']}:{found['line_number']}: {found['issue_text']}" for found in report["results"]] == []
    assert report["errors"] == []
    assert len(report["metrics"]) - 1 == len(list(unpacked.rglob("*.py")))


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
