"""Every problem that the source can report has a sentence, and the values that the sentence needs."""

import ast
from pathlib import Path
from string import Formatter

from smernik.core.angles import GON, AngleUnit
from smernik.core.limits import DEFAULTS, Source
from smernik.core.problems import problem
from smernik.i18n import describe, limit_name, source_name
from smernik.i18n.sentences import SENTENCES

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = ("core", "formats", "layers", "algorithms", "report", "ui")
CODE_POSITION = {"SurveyError": 0, "problem": 0, "fail": 1, "warn": 1, "remark": 1}
TREES = {path: ast.parse(path.read_text("utf-8")) for folder in FOLDERS for path in (ROOT / folder).rglob("*.py")}


def reports():
    for path, tree in TREES.items():
        for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
            position = CODE_POSITION.get(getattr(call.func, "attr", getattr(call.func, "id", "")))
            if position is not None and len(call.args) > position and isinstance(call.args[position], ast.Constant):
                yield f"{path.name}:{call.lineno}", call.args[position].value, {word.arg for word in call.keywords}


def test_every_report_has_its_sentence_and_values():
    found = list(reports())
    assert len(found) > 50
    for place, code, values in found:
        assert code in SENTENCES, place
        needed = {name for _, name, _, _ in Formatter().parse(SENTENCES[code]) if name}
        assert None in values or needed <= values, (place, code)


def test_no_sentence_is_dead_or_defined_twice():
    used = {node.value for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    assert set(SENTENCES) - used == set()
    modules = [ast.parse(path.read_text("utf-8")) for path in (ROOT / "i18n" / "sentences").rglob("*.py")]
    codes = [
        key.value for tree in modules for node in ast.walk(tree) if isinstance(node, ast.Dict) for key in node.keys
    ]
    assert sorted(codes) == sorted(SENTENCES)


def test_every_limit_and_source_has_a_name():
    assert all(map(limit_name, DEFAULTS)) and all(map(source_name, Source))


def test_values_take_their_units_and_braces_stay_text():
    parallel = problem("parallel_rays", first=100 * GON, second=300 * GON)
    assert "100.0000 gon" in describe(parallel) and "270.00000°" in describe(parallel, AngleUnit.DEGREES)
    assert "Point {0} cannot be used. It has no" in describe(
        problem("unusable_point", id="{0}", cause=problem("no_position"))
    )
