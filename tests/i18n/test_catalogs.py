"""The Czech and Slovak catalogs are complete, and keep what the source fills in."""

import ast
import re
from collections import Counter
from string import Formatter

import catalogs
import pytest
from smernik.algorithms.provider import algorithm_classes
from smernik.i18n import catalog as loaded
from smernik.i18n import language
from smernik.i18n.sentences import SENTENCES
from support.qgis_tools import algorithm, run

TEXTS = catalogs.source_texts()
VILLAGE = catalogs.ROOT / "examples" / "village"
each_language = pytest.mark.parametrize("code", catalogs.TRANSLATED)


def kept_parts(text):
    """Placeholders with their formats, parameter names, markup and file patterns."""
    fields = Counter((name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None)
    return fields, Counter(re.findall(r"\b[A-Z][A-Z0-9]+_[A-Z_]+\b|</?\w+>|\*\.\w+|;;", text))


@each_language
def test_every_text_is_translated_and_none_is_left_over(code):
    translations = loaded.catalog(code)
    assert [text for text in TEXTS if not translations.get(text)] == [], "run `make catalogs`, and translate these"
    assert [text for text in translations if text not in TEXTS] == [], "run `make catalogs`"


@each_language
def test_no_placeholder_is_lost(code):
    assert [text for text, own in loaded.catalog(code).items() if own and kept_parts(own) != kept_parts(text)] == []


@each_language
def test_no_sentence_is_english_still(code):
    assert [
        text for text, own in loaded.catalog(code).items() if own == text and len(re.findall("[a-z]{4}", text)) > 3
    ] == []


def test_marked_texts_are_literals():
    for path in catalogs.source_files():
        for call in catalogs.marked_calls(path):
            built = isinstance(call.args[0], (ast.JoinedStr, ast.BinOp))
            assert not built and (call.func.id == "tr" or isinstance(call.args[0], ast.Constant)), (path, call.lineno)


def test_every_sentence_with_words_is_marked():
    assert [
        text for text in SENTENCES.values() if text not in TEXTS and re.search("[a-z]", re.sub("{.*?}", "", text))
    ] == []


@pytest.mark.parametrize("task", algorithm_classes(), ids=lambda task: task.key)
def test_every_declared_label_is_marked(task):
    outputs = task().all_outputs
    labels = [task.title, task.keywords, *task.explanation, *(output.label for output in outputs)]
    labels += [field.label for output in outputs for field in getattr(output, "fields", ())]
    for parameter in task.takes:
        labels += [getattr(parameter, "label", ""), *getattr(parameter, "options", ())]
        labels += [
            text for column in getattr(parameter, "columns", ()) for text in (column.field.label, column.meaning)
        ]
    assert [label for label in labels if label and label not in (*TEXTS, "UTF-8", "Windows-1250")] == []


@each_language
def test_options_stay_distinct(code):
    with language(code):
        for task in algorithm_classes():
            instance = algorithm(task.key)
            for definition in instance.parameterDefinitions():
                options = definition.options() if definition.type() == "enum" else []
                assert len(set(options)) == len(options), (task.key, definition.name())


def test_the_protocol_has_a_language_of_its_own():
    files = {"FIELD_BOOK": str(VILLAGE / "village.zap"), "COORDINATES": str(VILLAGE / "known_points.txt")}
    with language("cs"):
        result = run("compute_survey", **files, REPORT_LANGUAGE=3)
    czech, slovak = (loaded.catalog(code)["It is left out as a blunder."] for code in ("cs", "sk"))
    assert czech != slovak and czech in result.log and slovak in result.report and czech not in result.report
    assert '<html lang="sk">' in result.report
    assert not re.search(
        r"\b(the|and|of|point|station|distance|Czech|orientation)\b",
        re.sub(r"(?s)<style.*?</style>|<.*?>", " ", result.report),
    )
    assert {point["status"] for point in result.rows()} == {"ok"}
