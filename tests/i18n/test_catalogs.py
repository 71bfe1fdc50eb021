"""The Czech and Slovak catalogs are complete, and keep what the source fills in."""

import ast
import re
from collections import Counter, defaultdict
from functools import cache
from string import Formatter

import catalogs
import pytest
from smernik.algorithms.provider import algorithm_classes
from smernik.i18n import catalog as loaded
from smernik.i18n import language
from smernik.i18n.column_names import COLUMNS
from smernik.i18n.sentences import SENTENCES
from support.examples import VILLAGE
from support.qgis_tools import algorithm, run

TEXTS = catalogs.source_texts()
each_language = pytest.mark.parametrize("code", catalogs.TRANSLATED)
CAPITALS = re.compile(r"(?<![\w-])[A-Z][A-Z0-9_]+\b")
NAMED_SETTING = re.compile(r"“([^“”{}]+)” \(([A-Z][A-Z0-9_]+)\)")
ALSO_WORDS = {"CRS"}
TELL_WHAT_TO_TYPE = (
    "It reads MAPA2",
    "No sightings were found",
    "No sheet has a header",
    "{name} has no header",
    "{name} is no levelling book",
    "Own limits",
    "{layer} is not a table of corrections",
)
QUOTE_NO_LABEL = ("Turn on the plugin", "{layer} has zenith angles", "A target height of 0")
TOOLS_OF_QGIS = ("Polygonize", "Affine transform", "Check validity", "Fix geometries")


def kept_parts(text):
    """Placeholders with their formats, markup and file patterns. The id after a label is for English alone."""
    text = text.replace("“{label}” ({parameter})", "{label}")
    fields = Counter((name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None)
    return fields, Counter(re.findall(r"</?\w+>|\*\.\w+|;;", text))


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


@cache
def dialog_labels(code):
    """Each parameter's labels, in all the dialogs that have it."""
    labels = defaultdict(set)
    with language(code):
        for task in algorithm_classes():
            instance = task()
            instance.initAlgorithm()
            for definition in instance.parameterDefinitions():
                labels[definition.name()].add(definition.description())
    return dict(labels)


def is_label(quoted, labels):
    """A sentence may leave out the unit, example or condition that ends a label."""
    return any(re.match(rf"{re.escape(quoted)}($|, |: | \()", label) for label in labels)


def ids_in(text):
    return set(CAPITALS.findall(text)) & (dialog_labels("en").keys() - ALSO_WORDS)


def quoted_in(text):
    return [quoted for quoted in re.findall("„([^„“]*)“", text) if "{" not in quoted]


def test_an_english_sentence_gives_a_parameters_label_before_its_id():
    assert [text for text in SENTENCES.values() if ids_in(NAMED_SETTING.sub("", text))] == []
    named = [found for text in TEXTS for found in NAMED_SETTING.findall(text)]
    assert len(named) > 50
    assert [(label, name) for label, name in named if not is_label(label, dialog_labels("en")[name])] == []


def test_a_parameter_that_is_filled_in_gets_its_label():
    assert [text for text in SENTENCES.values() if re.search(r"(?<!” \(){parameter}", text)] == []


@each_language
def test_a_translation_has_the_label_of_a_parameter_and_not_its_id(code):
    translations, labels = loaded.catalog(code), dialog_labels(code)
    assert [own for own in translations.values() if ids_in(own) or "{parameter}" in own] == []
    assert [
        (name, own)
        for text, own in translations.items()
        for name in ids_in(text)
        if not any(is_label(quoted, labels[name]) for quoted in quoted_in(own))
    ] == []


@each_language
def test_what_a_translation_quotes_is_a_label(code):
    translations = loaded.catalog(code)
    labels = {*translations.values(), *(label for each in dialog_labels(code).values() for label in each)}
    assert [
        quoted
        for text, own in translations.items()
        if not text.startswith(QUOTE_NO_LABEL) and not any(tool in text for tool in TOOLS_OF_QGIS)
        for quoted in quoted_in(own)
        if f"“{quoted}”" not in text and not is_label(quoted, labels)
    ] == []


@each_language
def test_a_translation_has_a_columns_name_only_where_it_is_to_be_typed(code):
    # The short names are symbols, and "role" and "parcel" are Czech words too.
    names = {name for name in COLUMNS if len(name) > 4 or name in ("ref", "side", "line")} - {"parcel"}
    assert [
        own
        for text, own in loaded.catalog(code).items()
        if names & set(re.findall(r"[\w-]+", re.sub("{.*?}", "", own))) and not text.startswith(TELL_WHAT_TO_TYPE)
    ] == []


@pytest.mark.parametrize(
    ("code", "avoided"), [("cs", r"znám\w+ bod|pochybn|\(mez |\bmez(e|í|emi)\b"), ("sk", r"znám\w+ bod|pochybn|limit")]
)
def test_the_trades_terms_are_kept(code, avoided):
    texts = (re.sub("{.*?}", "", own) for own in loaded.catalog(code).values())
    assert [text for text in texts if re.search(avoided, text, re.IGNORECASE)] == []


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
