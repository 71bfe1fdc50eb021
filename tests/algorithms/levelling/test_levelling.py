"""Levelling books against the heights that they were made from."""

import numpy as np
import pytest
from support.files import CASES
from support.qgis_tools import refusal, run
from support.reference_data import LEVELLING, needs
from support.simulated.levels import as_dini, as_gsi, as_rows, dini, gsi_block, setups

A, B, C = ("501", 250.0), ("502", 252.5), ("503", 249.0)
KNOWN = [{"id": name, "z": z} for name, z in (A, B, C)]
LINE = (A, ("1", 250.8), ("2", 251.3), ("601", 251.9), ("3", 252.0), B)


@pytest.fixture
def from_file(tmp_path):
    def computed(text, **more):
        (tmp_path / "book.txt").write_text(text, encoding="utf-8")
        return run("levelling", FIELD_BOOK=str(tmp_path / "book.txt"), **more)

    return computed


def heights(result):
    return pytest.approx({row["id"]: row["z"] for row in result.rows()}, abs=0.00005)


def statuses(result):
    return {row["id"]: row["status"] for row in result.rows()}


def test_the_case_of_one_setup():
    result = run("levelling", FIELD_BOOK=str(CASES / "books" / "level.gsi"))
    (section,) = result.rows("SECTIONS")
    assert heights(result) == {"1": 300.3} and "nothing checks it" in result.rows()[0]["note"] and not result.warnings
    assert [section[name] for name in ("station", "target", "dh", "length", "setups")] == [
        "A1",
        "1",
        pytest.approx(0.3),
        41,
        1,
    ]


@needs(LEVELLING)
def test_a_real_leica_setup_agrees_with_the_instrument():
    result = run("levelling", FIELD_BOOK=str(LEVELLING / "leica_bffb.gsi"))
    assert heights(result) == {"1": 0.10905} and result.rows("SECTIONS")[0]["length"] == pytest.approx(
        46.06469, abs=0.00005
    )


@pytest.mark.parametrize("written", [as_gsi, as_dini, lambda line, height: as_gsi(line, height, twice=True)])
def test_a_misclosure_is_spread_by_length_in_every_format(from_file, written):
    result = from_file(written(setups(*LINE, errors={1: 0.009}), 250.0), POINTS=KNOWN)
    shares = np.cumsum([40, 50, 60, 70]) / 300
    assert heights(result) == {
        name: z + 0.009 * (at > 0) - 0.009 * shares[at] for at, (name, z) in enumerate(LINE[1:-1])
    }
    (closure,) = result.rows("CLOSURES")
    assert (closure["misclosure"], closure["limit"], closure["kind"]) == (
        pytest.approx(-0.009),
        pytest.approx(0.04 * 0.3**0.5),
        "line",
    )
    assert [(row["station"], row["target"], row["setups"]) for row in result.rows("SECTIONS")] == [
        ("501", "601", 3),
        ("601", "502", 2),
    ]
    assert set(statuses(result).values()) == {"ok"} and not result.warnings and not result.rows("FINDINGS")


def test_a_czech_book_in_millimetres_with_intermediate_sights_and_no_lengths(from_file):
    text = "bod;vzad;vpřed;bočně\n501;1500;;\n11;;;1200\n;1400;1000;\n12;;;2000\n501;;1904;\n"
    result = from_file(text, POINTS=KNOWN)
    assert heights(result) == {"11": 250.3, "12": 250.502 + 1.4 - 2.0} and "millimetres" in result.warnings[0]
    assert result.rows("CLOSURES")[0]["kind"] == "loop" and "Horizon" in result.report


@pytest.mark.parametrize("lengths", [(None, 40, 60), (40, 60, None), (20, 50, 30), (None, None, 100)])
def test_lengths_on_any_row(lengths):
    rows = [row | {"length": length} for row, length in zip(as_rows(setups(A, ("1", 251), B)), lengths)]
    assert run("levelling", INPUT=rows, POINTS=KNOWN).rows("SECTIONS")[0]["length"] == pytest.approx(100)


def test_there_and_back_with_turning_numbers_used_again_on_flat_ground():
    there = setups(A, ("1", 250.5), ("2", 250.502), ("601", 251), errors={0: 0.004})
    back = setups(("601", 251), ("1", 250.505), ("2", 250.497), A)
    result = run("levelling", INPUT=as_rows(there, back), POINTS=KNOWN)
    (closure,) = result.rows("CLOSURES")
    assert (closure["kind"], closure["length"], closure["misclosure"]) == ("there_and_back", 150, pytest.approx(-0.004))
    assert result.by_id()["601"]["z"] == pytest.approx(251.002) and not result.warnings
    assert list(result.by_id()) == ["1", "2", "601", "1-2", "2-2"]


def test_a_turning_point_with_the_number_of_a_known_point_elsewhere():
    result = run("levelling", INPUT=as_rows(setups(*LINE)), POINTS=[*KNOWN, {"id": "2", "z": 300.0}])
    assert result.by_id()["2-2"]["z"] == pytest.approx(251.3) and not result.rows("FINDINGS")


def test_a_line_goes_on_from_a_turning_point_and_from_an_intermediate_sight(from_file):
    first = as_dini(setups(*LINE), 250.0).replace(
        dini("1", "Z 250.80000 m"), dini("1", "Z 250.80000 m") + dini("77", "Rz 1.0 m")
    )
    result = from_file(
        first + as_dini(setups(("2", 251.3), ("701", 253)), 251.3) + as_dini(setups(("77", 250.2), ("702", 251)), 0)
    )
    assert [result.by_id()[name]["z"] for name in ("701", "77", "702")] == pytest.approx([253, 250.2, 251])


def test_the_end_of_a_loop_is_named(from_file):
    text = as_gsi(setups(A, ("1", 251), ("2", 250.5), ("3", 250), errors={1: 0.006}), 250.0)
    assert "END_POINTS" in from_file(text).warnings[0]
    named = from_file(text, END_POINTS="501")
    assert named.rows("CLOSURES")[0]["misclosure"] == pytest.approx(-0.006) and list(named.by_id()) == ["1", "2"]
    assert "1 line(s)" in refusal("levelling", INPUT=as_rows(setups(*LINE)), END_POINTS="501,502")


def test_a_dini_gives_the_height_that_its_line_closes_on(from_file):
    result = from_file(as_dini(setups(*LINE[:-1], ("4", 252.5), errors={0: 0.003}), 250.0, closing=B))
    assert result.rows("CLOSURES")[0]["route"] == "501 – 601 – 502" and "4" not in result.by_id()


def test_repeated_and_cancelled_readings_are_left_out(from_file):
    line, truth = setups(*LINE), dict(LINE[1:-1])
    text = as_gsi(line, 250.0).splitlines(True)
    text[2:2] = [gsi_block("501", w331=9), gsi_block("1", w332=2)]
    assert heights(from_file("".join(text), POINTS=KNOWN)) == truth
    text = as_dini(line, 250.0).splitlines(True)
    text.insert(3, dini("1", "Rf 2.0 m", code="#####"))
    result = from_file("".join(text), POINTS=KNOWN)
    assert heights(result) == truth and not result.warnings and "cancelled" in result.report


def test_a_setup_that_disagrees_with_itself_or_with_the_instrument_is_in_doubt(from_file):
    line = setups(A, ("1", 251))
    twice = as_gsi(line, 250.0, twice=True).replace("335..8+00140020", "335..8+00141020")
    assert "differ by 0.010" in from_file(twice).rows()[0]["note"]
    assert "instrument's heights" in from_file(as_dini(line, 250.0).replace("1.40000", "1.50000")).rows()[0]["note"]


def test_a_lost_record_never_lets_the_line_run_on(from_file):
    text = as_gsi(setups(*LINE), 250.0).splitlines(True)
    text[6] = text[6].replace("332..8+0", "332..8+x")
    result = from_file("".join(text), POINTS=KNOWN)
    assert heights(result) == dict(LINE[1:-1]) and not result.rows("CLOSURES") and result["FAILED"] == 1


def test_a_failed_line_doubts_every_point_on_it():
    result = run("levelling", INPUT=as_rows(setups(*LINE, errors={1: 0.1})), POINTS=KNOWN)
    (finding,) = result.rows("FINDINGS")
    assert (finding["cause"], finding["size"]) == ("unresolved", pytest.approx(0.1))
    assert set(statuses(result).values()) == {"warning"} and result.rows("CLOSURES")[0]["status"] == "warning"


NODE = ("900", 251.0)


def to_the_node(error):
    return as_rows(
        *(
            setups(start, ("1", 250.2 + at / 9), NODE, errors={0: error * (at == 1)})
            for at, start in enumerate((A, B, C))
        )
    )


def test_a_wrong_known_height_and_a_wrong_section_are_told_apart_where_the_data_can():
    direct = as_rows(setups(B, A))
    wrong_section = run("levelling", INPUT=to_the_node(0.1) + direct, POINTS=KNOWN)
    (finding,) = wrong_section.rows("FINDINGS")
    assert [finding[name] for name in ("cause", "station", "point")] == ["reading", "502", "900"]
    assert statuses(wrong_section) == {"1": "ok", "900": "ok", "1-2": "warning", "1-3": "ok"}
    assert wrong_section.by_id()["900"]["z"] == pytest.approx(251, abs=0.0001)

    moved = [row | {"z": row["z"] + 0.1 * (row["id"] == "502")} for row in KNOWN]
    wrong_known = run("levelling", INPUT=to_the_node(0) + direct, POINTS=moved)
    (finding,) = wrong_known.rows("FINDINGS")
    assert [finding[name] for name in ("cause", "point", "suggest")] == ["height", "502", "252.500"]
    assert wrong_known.by_id()["900"]["z"] == pytest.approx(251) and set(statuses(wrong_known).values()) == {"ok"}
    assert run("levelling", INPUT=to_the_node(0.1), POINTS=KNOWN).rows("FINDINGS")[0]["cause"] == "unresolved"


def test_a_network_of_sections_is_the_least_squares_solution():
    generator = np.random.default_rng(3)
    truth, pairs = (
        generator.uniform(240, 260, 25),
        [(at, at + step) for at in range(25) for step in (1, 5) if at + step < 25],
    )
    lengths = generator.uniform(200, 900, len(pairs))
    rises = [
        truth[b] - truth[a] + generator.normal(0, 0.005 * (km / 1000) ** 0.5) for (a, b), km in zip(pairs, lengths)
    ]
    rows = [
        {"station": f"N{a}", "target": f"N{b}", "dh": dh, "length": km}
        for (a, b), dh, km in zip(pairs, map(float, rises), lengths.tolist())
    ]
    result = run(
        "levelling", INPUT=rows, POINTS=[{"id": "N0", "z": float(truth[0])}, {"id": "N24", "z": float(truth[24])}]
    )

    design = np.zeros((len(pairs), 25))
    for row, (a, b) in enumerate(pairs):
        design[row, [a, b]] = -1, 1
    roots, right = lengths**-0.5, rises - design[:, [0, 24]] @ truth[[0, 24]]
    expected = np.linalg.lstsq(design[:, 1:24] * roots[:, None], right * roots, rcond=None)[0]
    assert heights(result) == {f"N{at}": z for at, z in enumerate(expected, 1)}
    assert len(result.rows("CLOSURES")) == len(pairs) - 23 and not result.warnings


def test_bad_input_names_its_cause(from_file):
    assert "Give a levelling book" in refusal("levelling")
    assert "no levelling book" in refusal("levelling", FIELD_BOOK=str(CASES / "books" / "plain.zap"))
    assert "known height" in refusal("levelling", INPUT=as_rows(setups(*LINE)), POINTS=[{"id": "9999", "z": 1.0}])
    assert "count from 0" in run("levelling", INPUT=as_rows(setups(*LINE))).warnings[0]


def plain(from_file, rows, **known):
    text = "bod;vzad;vpřed;bočně;délka;use\n" + "\n".join(row + ";" * (5 - row.count(";")) for row in rows.split())
    heights = {"501": 250.0, "502": 251.0} | {name[1:]: z for name, z in known.items()}
    return from_file(text + "\n", POINTS=[{"id": name, "z": z} for name, z in heights.items()])


@pytest.mark.parametrize(
    "rows, doubted",
    [
        ("501;2.0 1001;;;1.0 1;1.5;1.0;;50 502;;1.0;;50", ["1001"]),
        ("501;1.5 601;1.5;1.0;;50 701;;1.0;;50 501;1.6 601;1.5;1.0;;50 702;;1.0;;50", ["601", "701", "702"]),
        ("501;1.5 601;1.5;1.3;;50 12;;;1.2 602;;1.3;;50", ["601", "602"]),
        ("501;1.5 1;;1.3;;50 1001;;;1.0 502;;0.7;;50", ["1001"]),
    ],
)
def test_what_may_be_wrong_is_not_ok(from_file, rows, doubted):
    found = statuses(plain(from_file, rows, p12=250.6))
    assert [found[name] for name in doubted] == ["warning"] * len(doubted)


@pytest.mark.parametrize("first, second", [("PB", "PB"), ("5", "5"), ("P1", "P1"), ("101", "102")])
def test_turning_points_of_any_numbering_join_nothing(from_file, first, second):
    line = f"501;1.5 {first};1.5;{{0}};;50 {second};1.5;1.47;;50 {{1}};;1.2;;50"
    result = plain(from_file, f"{line.format(1.3, 601)} {line.format(1.28, 703)}")
    assert [result.by_id()[name]["z"] for name in ("601", "703")] == pytest.approx([250.53, 250.55])
    assert not result.warnings


def test_a_turning_point_that_is_switched_off_breaks_the_line(from_file):
    assert "601" not in plain(from_file, "501;1.5 1;1.7;1.3;;;0 601;;1.0").by_id()


def test_the_keyed_height_chooses_the_start_or_is_doubted(from_file):
    lines = as_gsi(setups(A, ("1", 250.2), ("2", 250.5)), 250.0) + as_gsi(setups(B, ("1", 251), ("2", 250.7), C), 252.5)
    assert from_file(lines + as_gsi(setups(("2", 250.5), ("602", 250.9)), 250.5)).by_id()["602"]["z"] == pytest.approx(
        250.9
    )
    assert from_file(lines + as_gsi(setups(("1", 100), ("701", 100.5)), 100.0)).by_id()["701"]["z"] == pytest.approx(
        100.5
    )
    assert "at 300.000 m" in from_file(lines + as_gsi(setups(A, ("701", 250.5)), 300.0)).by_id()["701"]["note"]


def test_a_dini_line_is_continued_after_another_and_an_inverted_staff_is_seen(from_file):
    first, second = setups(*LINE)[:2], setups(*LINE)[2:]
    other = as_dini(setups(C, ("1", 249.5), ("2", 249.7)), 249.0).replace("BF     1", "BF     2")
    more = as_dini(second, 251.3).replace("Start-Line         BF", "Cont-Line            ")
    last = dini("502", "Z 252.50000 m")
    more = more.replace(last, last + dini("88", "Rz 1.00000 m", f"Z {252 + second[-1][1] + 1:.5f} m"))
    result = from_file(as_dini(first, 250.0) + other + more, POINTS=KNOWN)
    assert result.rows("CLOSURES")[0]["route"] == "501 – 601 – 502" and not result.warnings
    assert result.by_id()["88"]["z"] == pytest.approx(252 + second[-1][1] + 1)


def test_alternating_readings_with_no_result_blocks(from_file):
    blocks = [("501", 331, 1.5), ("1", 332, 1.0), ("2", 332, 1.1), ("1", 331, 1.5), ("2", 331, 1.0), ("601", 332, 1.7)]
    text = "".join(gsi_block(point, **{f"w{word}": value}) for point, word, value in blocks)
    assert heights(from_file(text, POINTS=KNOWN)) == {"1": 250.5, "2": 250.9, "601": 250.2}


def test_a_loop_at_the_end_of_an_open_line_is_unchecked_with_its_intermediate_sights(from_file):
    rows = plain(from_file, "501;1.5 88;;;1.2 601;1.5;1.0 602;1.0;1.2 89;;;1.1 601;;1.3").rows()
    assert {row["id"] for row in rows if "nothing checks it" in row["note"]} == {"88", "601", "602", "89"}


def test_a_blunder_does_not_quietly_make_two_places_of_a_mark(from_file):
    there, back = (A, ("602", 250.4), ("603", 250.9)), (A, ("1", 250.2), ("602", 250.4), ("603", 250.9), ("602", 250.4))
    result = from_file(as_gsi(setups(*there), 250.0) + as_gsi(setups(*back, errors={0: 0.5}), 250.0), POINTS=KNOWN)
    assert not [row for row in result.rows() if row["status"] == "ok" and row["z"] > 250.95]
    assert statuses(result)["1"] == "warning"


def test_turning_points_counted_from_101_are_not_joined_by_a_chance_height(from_file):
    lines = [(A, ("101", first), ("102", second), B) for first, second in ((250.5, 251), (250.508, 252), (251, 251.5))]
    result = from_file("".join(as_gsi(setups(*line), 250.0) for line in lines), POINTS=KNOWN)
    assert sorted(row["z"] for row in result.rows()) == pytest.approx([250.5, 250.508, 251, 251, 251.5, 252], abs=1e-4)
    assert not result.warnings
