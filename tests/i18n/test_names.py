"""Parameters, columns and stored words are named as the dialogs and tables show them."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from smernik.algorithms.classical.parts.figure_task import FigureTask
from smernik.algorithms.frame.reading.tables import LayerWithColumns
from smernik.algorithms.provider import algorithm_classes
from smernik.core.fieldwork.findings import Cause
from smernik.core.fieldwork.traverse import solution
from smernik.core.network.model import Measured
from smernik.core.problems import problem
from smernik.i18n import column_label, describe, field_label, language, setting_labels, tr, value_name
from smernik.i18n.column_names import COLUMNS
from smernik.i18n.value_names import VALUE_NAMES

UNREADABLE = problem("unreadable_layer", parameter="POINTS")


def test_a_parameter_is_named_by_its_label():
    with setting_labels({"POINTS": "Known points"}):
        assert describe(UNREADABLE).startswith("The layer in “Known points” (POINTS) cannot")
    with language("cs"), setting_labels({"POINTS": "Dané body"}):
        assert describe(UNREADABLE).startswith("Vrstvu v parametru „Dané body“ nelze")


def test_a_parameter_with_no_label_keeps_its_id():
    with setting_labels({"POINTS": "Known points"}), ThreadPoolExecutor(1) as other_thread:
        assert tr("{parameter:setting}", parameter="INPUT") == "INPUT"
        assert "in POINTS cannot" in other_thread.submit(describe, UNREADABLE).result()
    assert "in POINTS cannot" in describe(UNREADABLE)


@pytest.mark.parametrize(
    ("code", "column", "start"),
    [
        ("en", "direction", "direction is empty"),
        ("en", "Direction", "Direction is empty"),
        ("cs", "direction", "Hodnota „Směr“ chybí"),
        ("cs", "Úhel na A", "Hodnota „Úhel na A“ chybí"),
        ("sk", "offset_ab", "Hodnota „Odsadenie AB“ chýba"),
    ],
)
def test_a_column_has_its_name_in_english_and_its_label_elsewhere(code, column, start):
    with language(code):
        assert describe(problem("empty_value", column=column)).startswith(start)


def test_a_parameter_in_place_of_a_column_gets_its_label():
    with language("cs"), setting_labels({"REF": "Orientační bod"}):
        assert describe(problem("empty_value", column="REF")).startswith("Hodnota „Orientační bod“ chybí")


def test_the_users_own_heading_is_not_translated():
    with language("cs"):
        assert "„direction“" in describe(problem("unknown_unit", layer="a.csv", column="direction"))


def test_every_input_column_has_the_label_that_its_task_gives_it():
    tables = [each for task in algorithm_classes() for each in task.takes if isinstance(each, LayerWithColumns)]
    declared = {column.field for table in tables for column in (*table.all_columns, *table.further)}
    assert {field.name for field in declared} - COLUMNS.keys() == set()
    # What an id is called depends on the table: a point, a parcel or a triangle.
    assert [field for field in declared if field.name != "id" and column_label(field.name) != field_label(field)] == []


@pytest.mark.parametrize(
    ("field", "words"),
    [
        ("cause", [cause.value for cause in Cause]),
        ("kind", [kind.name.lower() for kind in Measured]),
        ("kind", [solution.BOTH_ENDS, solution.ONE_END, solution.NO_ORIENTATION, solution.CLOSED, solution.OPEN]),
        ("method", [task.key for task in algorithm_classes() if issubclass(task, FigureTask)]),
    ],
)
def test_every_stored_word_has_a_name(field, words):
    assert set(words) <= VALUE_NAMES[field].keys()


def test_joined_and_unknown_values():
    with language("sk"):
        assert value_name("method", "polar, GNSS + resection") == "polárna metóda, GNSS + pretínanie nazad"
        assert [value_name("acc_class", name) for name in ("auxiliary", "3", "")] == ["pomocný bod", "3", ""]
        assert value_name("code", "polar") == "polar"


def test_a_stored_word_in_a_sentence_is_translated():
    with language("cs"):
        assert "metoda je protínání zpět" in describe(problem("resection_in_class_1", method="resection"))
        assert "(tabulka)" in describe(problem("book_as_list", name="a.csv", format="table"))
