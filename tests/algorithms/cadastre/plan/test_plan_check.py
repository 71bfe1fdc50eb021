"""The check of a proposal finds each kind of damage, and a proposal that fails it is not written."""

from pathlib import Path

import pytest
from smernik.algorithms.cadastre import geometric_plan
from smernik.core.limits import Limits
from smernik.formats.vfk.export import read_export
from smernik.i18n import describe
from smernik.layers.cadastre.checking import Stated, check_proposal
from support.maps.cadastre import MadeUp, box, place, plan_inputs, planned, read_blocks, write_blocks
from support.qgis_tools import refusal

CUT = {"1": (10, 0), "2": (10, 20)}


@pytest.fixture
def export(tmp_path):
    made = MadeUp().parcel("10/1", box(0, 0, 40, 20), area=800, soil={"11100": 800})
    return made.parcel("11", box(0, 20, 40, 30), area=400).save(tmp_path)


def new(rows, block):
    return [row for row in rows[block] if row["STAV_DAT"] in "12"]


def without_split(rows):
    for block in ("HP", "SBP"):
        rows[block] = new(rows, block)[-1 if block == "HP" else -2 :]


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda rows: None, None),
        (lambda rows: rows["HP"].pop(), "Parcel 10/1 must have one definition point of its own, and has 2"),
        (lambda rows: rows["HP"].remove(new(rows, "HP")[0]), "does not close"),
        (without_split, "cross or touch with no common point at Y 745010.00, X 1045000.00"),
        (lambda rows: rows["OP"].clear(), "Parcel 10/2 must have one definition point of its own, and has 0"),
        (lambda rows: rows["OP"][0].update(place(20, 25)), "Parcel 11 must have one definition point"),
        (lambda rows: new(rows, "PAR")[1].update(VYMERA_PARCELY=201), "has 200.00 m² by its boundaries, but 201 m²"),
        (lambda rows: rows["PAR"][0].update(VYMERA_PARCELY=810), "800.00 m² together, and the old ones 810.00"),
        (lambda rows: rows["BDP"][-1].update(VYMERA=199), "soil units of parcel 10/2 add up to 199"),
        (lambda rows: new(rows, "SOBR")[0].update(place(0.03, 0)), "stand only 0.030 m apart"),
        (lambda rows: new(rows, "SOBR")[1].update(place(10, 21)), "Parcel 11 has 380.00 m²"),
        (lambda rows: rows["SOBR"].pop(), "lacks its points"),
    ],
)
def test_damage_is_found(export, tmp_path, damage, words):
    declarations, rows = read_blocks(planned(export, "1 2", CUT)["PROPOSAL"])
    damage(rows)
    content = Path(write_blocks(tmp_path / "damaged.vfk", declarations, rows)).read_bytes()
    findings = check_proposal(content, read_export(Path(export)).map, Stated(0, Limits()))
    assert any(words in describe(each) for each in findings) if words else not findings


def test_a_proposal_that_fails_is_not_written(export, tmp_path, monkeypatch):
    sound = geometric_plan.write_proposal
    monkeypatch.setattr(geometric_plan, "write_proposal", lambda *inputs: sound(*inputs).replace(b";600;", b";606;"))
    message = refusal("geometric_plan", **plan_inputs(export, "1 2", CUT), PROPOSAL=str(tmp_path / "vfk.vfk"))
    assert "Parcel 10/1 has 600.00 m²" in message and not (tmp_path / "vfk.vfk").exists()


def test_the_header_is_in_latin_2_and_a_name_stays_one_text(export):
    content = Path(
        planned(export, "1 2", CUT, REPORT_HEADER='surveyor=Ing. Šťastný "A;B" ¤\n')["PROPOSAL"]
    ).read_bytes()
    lines = content.decode("iso8859-2").split("\r\n")
    assert lines[2:4] == ['&HCODEPAGE;"WE8ISO8859P2"', '&HJMENO;"Ing. Šťastný ""A;B"""'] and lines[-2:] == ["&K", ""]
