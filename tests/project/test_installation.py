"""The three ways to install: the ZIP, a git clone, and pip. Each computes a worked example outside the checkout."""

import csv
import importlib.util
import json
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import numpy
import pytest
from package import ROOT, VERSION, shipped_files, write_zip
from parts.qgis_profile import Profile, QgisProcessError
from support.pdf import pages_of

RESECTED = pytest.approx([483000.9101, 1231696.0500], abs=0.0002, rel=0)


def resect(profile):
    examples, output = profile.plugin_folder / "examples" / "classical", profile.home / "new.csv"
    protocol = profile.home / "protocol.html"
    inputs = {"POINTS": examples / "points.csv", "INPUT": examples / "resection.csv"}
    results = profile.run("smernik:resection", {**inputs, "OUTPUT": output, "REPORT": protocol})
    assert (results["SOLVED"], results["FAILED"]) == (1, 0)
    assert "N12" in protocol.read_text(encoding="utf-8")
    (point,) = csv.DictReader(output.read_text(encoding="utf-8-sig").splitlines())
    return [float(point["y"]), float(point["x"])]


def test_zip_runs_in_a_clean_profile(tmp_path):
    profile = Profile(tmp_path / "home")
    with zipfile.ZipFile(write_zip(tmp_path)) as archive:
        archive.extractall(profile.plugin_folder.parent)
    assert resect(profile) == RESECTED


@pytest.mark.skipif(not (ROOT / ".git").exists() or not shutil.which("git"), reason="needs git and a git checkout")
def test_clone_runs_in_a_clean_profile(tmp_path):
    profile = Profile(tmp_path / "home")
    subprocess.run(["git", "clone", "--quiet", ROOT, profile.plugin_folder], check=True)
    assert resect(profile) == RESECTED


def test_qgis_process_writes_a_pdf_with_no_screen(tmp_path):
    profile = Profile.with_plugin(tmp_path / "home")
    village = profile.plugin_folder / "examples" / "village"
    given = {"FIELD_BOOK": village / "village.zap", "COORDINATES": village / "known_points.txt", "REPORT_LANGUAGE": 2}
    profile.run("smernik:compute_survey", {**given, "OUTPUT": tmp_path / "new.csv", "REPORT": tmp_path / "a.pdf"})
    pages = pages_of(tmp_path / "a.pdf")
    assert len(pages) <= 16 and "Katastrální území" in pages[0] and "748589.8" in "".join(pages)


def test_a_clean_profile_has_no_plugin_of_its_own(tmp_path):
    with pytest.raises(QgisProcessError, match="not found"):
        Profile(tmp_path).run("smernik:resection", {})


WITHOUT_QGIS = """
import importlib, importlib.metadata, importlib.util, json, sys
import numpy as np
from smernik.core.classical.resection import resect

for module in sys.argv[1:]:
    importlib.import_module(module)
a, b, c = np.array([[[481206.09, 1232444.99]], [[482501.12, 1233329.15]], [[483916.63, 1232896.28]]])
(point,) = resect(a, b, c, *np.array([[55.92687], [60.39782]]) * np.pi / 200).points
print(json.dumps([importlib.util.find_spec("qgis") is None, importlib.metadata.version("smernik"), point[0].tolist()]))
"""


@pytest.mark.skipif(not importlib.util.find_spec("pip"), reason="needs pip")
def test_pip_gives_the_core_to_a_python_without_qgis(tmp_path):
    # pip builds in the source folder, so it gets a copy.
    source, environment = tmp_path / "any name", tmp_path / "environment"
    for path in [*shipped_files(), Path("pyproject.toml"), Path("scripts/package.py")]:
        (source / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / path, source / path)
    venv.create(environment, symlinks=True)
    site = Path(sysconfig.get_path("purelib", "posix_prefix", {"base": environment}))
    # This Python's numpy and setuptools stand in for a download.
    for folder in Path(numpy.__file__).parent.parent.glob("numpy*"):
        (site / folder.name).symlink_to(folder)
    offline = ["--no-index", "--no-deps", "--no-build-isolation"]
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", *offline, "--target", site, source], check=True)

    expected = [path for path in shipped_files() if path.parts[0] in ("core", "formats", "i18n", "report")]
    missing = [str(path) for path in expected if not (site / "smernik" / path).exists()]
    assert not missing, "add the folder or file type to [tool.setuptools] in pyproject.toml"
    modules = [".".join(("smernik", *path.with_suffix("").parts)) for path in expected if path.suffix == ".py"]
    modules = [module for module in modules if not module.startswith("smernik.report.pdf")]
    modules = [module.removesuffix(".__init__") for module in modules]
    command = [environment / "bin" / "python", "-I", "-c", WITHOUT_QGIS, *modules]
    printed = subprocess.run(command, cwd=tmp_path, stdout=subprocess.PIPE, check=True).stdout
    assert json.loads(printed) == [True, VERSION, RESECTED]
