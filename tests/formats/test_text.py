import pytest
from smernik.core.files import LARGEST_FILE
from smernik.core.problems import SurveyError
from smernik.formats.text import decode, read_text, split_lines

CZECH, SLOVAK = "1 2.0 3.0 věž kostela, žlutý šroub\n", "1 2.0 3.0 ľavý roh, kôlňa, šachta\n"


def refused(function, *arguments):
    with pytest.raises(SurveyError) as caught:
        function(*arguments)
    return caught.value.problem


@pytest.mark.parametrize("text", [CZECH, SLOVAK])
@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250", "iso8859-2", "cp852"]
)
def test_the_encoding_is_detected(text, codec):
    assert decode(text.encode(codec)) == text


def test_a_stray_byte_leaves_utf8_as_it_is():
    assert decode(b"\xe9" + CZECH.encode()) == "\ufffd" + CZECH


def test_a_named_encoding_is_used_and_checked():
    assert decode("é ñ".encode("latin-1"), "latin-1") == "é ñ"
    assert refused(decode, b"a\n\xff", "utf-8").values["line"] == 2
    assert refused(decode, b"a", "klingon").code == "unknown_encoding"


def test_lines_are_an_editors():
    assert split_lines("a\r\nb\rc\x0cd\n\ne\n") == ["a", "b", "c\x0cd", "", "e"]


@pytest.mark.parametrize("data", [b"%PDF-1.4", b"\x89PNG\r\n", bytes(range(256)), bytes(100)])
def test_what_is_not_text_is_refused(data):
    assert refused(decode, data).code == "not_text"


def test_a_large_or_missing_file_is_refused(tmp_path):
    assert refused(read_text, tmp_path / "large.txt").code == "unreadable_file"
    with (tmp_path / "large.txt").open("wb") as file:
        file.truncate(LARGEST_FILE + 1)
    assert refused(read_text, tmp_path / "large.txt").code == "file_too_large"
