"""docs/reference.md is what the declarations give, on every QGIS version."""

import re

import pytest
from parts.declarations import algorithms, inputs_of
from reference import PAGE, reference
from smernik.i18n import language


def section(page, key):
    return re.search(rf"^### {key}\n(.*?)(?=^##|\Z)", page, re.MULTILINE | re.DOTALL)[1]


@pytest.fixture(scope="module")
def page():
    return reference()


def test_the_page_is_current(page):
    assert PAGE.read_text(encoding="utf-8").splitlines() == page.splitlines(), "run `make docs`"


def test_the_page_is_english_in_any_interface(page):
    with language("sk"):
        assert reference() == page


def test_every_name_is_in_its_section_or_holds_for_all(page):
    everywhere = re.search(r"^Every algorithm has .*", page, re.MULTILINE)[0]
    for task in algorithms():
        text = section(page, task.key) + everywhere
        names = [definition.name() for definition in inputs_of(task) if definition.type() != "field"]
        names += [output.name for output in task.all_outputs]
        assert [name for name in names if f"`{name}`" not in text] == [], task.key


def test_options_are_numbered_and_a_variant_stays_with_its_algorithm(page):
    assert re.search(r"`METHOD` .* 0 rigid.*; 1 similarity.*; 2 affine", section(page, "transform_points"))
    assert re.search(r"`LIMIT_SET` .*\| 0 Czech; 1 Slovak \| 0 \|", section(page, "parcel_area"))
    assert "| `LIMIT_SET`" not in section(page, "polar_survey")


def test_a_drawing_is_shown_only_where_there_is_one(tmp_path):
    (tmp_path / "hansen.svg").touch()
    assert re.findall(r"!\[.*\]\((.*)\)", reference(tmp_path)) == ["../icons/tasks/hansen.svg"]
