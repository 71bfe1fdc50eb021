"""The examples in docstrings run as they stand. Each package has one, and so has all that the manual offers scripts."""

import doctest
import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest
from package import ROOT, shipped_files
from qgis.core import QgsApplication, QgsProject, QgsSettings
from smernik.core.classical.figure import Solution
from smernik.i18n import language
from support.qgis_tools import algorithm

WITHOUT_QGIS = ("core", "formats", "i18n", "report")
SOURCES = [path for path in shipped_files() if path.suffix == ".py"]
MANUAL = (ROOT / "docs" / "automation.md").read_text(encoding="utf-8")


def module_name(path):
    return ".".join(("smernik", *path.with_suffix("").parts)).removesuffix(".__init__")


def modules_with_examples():
    return [module_name(path) for path in SOURCES if ">>> " in (ROOT / path).read_text(encoding="utf-8")]


def examples_of(thing):
    return doctest.DocTestParser().get_examples(thing.__doc__ or "")


def project_and_settings():
    project, settings = QgsProject.instance(), QgsSettings()
    ours = {key: settings.value(key) for key in settings.allKeys() if key.startswith("smernik/")}
    return set(project.mapLayers()), len(project.layoutManager().layouts()), ours


@pytest.fixture
def console(monkeypatch, tmp_path):
    """As QGIS's Python console with the plugin on. An example must leave the user's things as they were."""
    monkeypatch.syspath_prepend(Path(QgsApplication.pkgDataPath(), "python", "plugins"))  # for `import processing`
    monkeypatch.chdir(tmp_path)
    algorithm("resection")  # registers the provider
    before = project_and_settings()
    yield
    assert project_and_settings() == before
    assert list(tmp_path.iterdir()) == []


def named_in_the_manual():
    """Returns the functions and classes that it gives with their module, or that its scripts import."""
    module = rf"((?:{'|'.join(WITHOUT_QGIS)})[\w.]*)"
    names = set(re.findall(rf"`(?:smernik\.)?{module}\.(\w+)[(`]", MANUAL))
    for source, imported in re.findall(rf"^from smernik\.{module} import (.+)", MANUAL, re.MULTILINE):
        names |= {(source, name) for name in imported.split(", ")}
    things = (getattr(import_module(f"smernik.{source}"), name) for source, name in sorted(names))
    return [thing for thing in things if callable(thing)]


@pytest.mark.parametrize("module", modules_with_examples())
def test_examples_give_what_they_show(module, console):
    imported = import_module(module)
    # An example gets none of its module's names, so that a reader can paste it.
    docstrings = doctest.DocTestFinder().find(imported, globs={})
    runner, report = doctest.DocTestRunner(verbose=False), []
    with language("en"):
        for docstring in docstrings:
            runner.run(docstring, out=report.append)
    assert not runner.failures, "".join(report)
    source = inspect.getsource(imported)
    assert runner.tries == source.count(">>> "), "an example stands where doctest does not look"


def test_every_package_has_an_example_with_a_result():
    packages = [module_name(path) for path in SOURCES if path.name == "__init__.py"]
    assert {"smernik", "smernik.core", "smernik.ui.job.panel"} <= set(packages)
    assert [name for name in packages if not any(example.want for example in examples_of(import_module(name)))] == []


def test_all_that_the_manual_names_has_an_example():
    named = named_in_the_manual()
    assert {"bearing", "write_gama", "describe_all", "PointSet"} <= {thing.__name__ for thing in named}

    def is_shown(thing):
        examples = examples_of(thing)
        is_used = thing is Solution or any(f"{thing.__name__}(" in example.source for example in examples)
        return is_used and any(example.want for example in examples)

    # The manual names `Solution` without its module, and only solvers make one.
    assert [thing.__name__ for thing in (*named, Solution) if not is_shown(thing)] == []
