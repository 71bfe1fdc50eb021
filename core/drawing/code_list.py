"""The code list: what each code draws, and the words that steer a line."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..problems import Problem, SurveyError, problem

POINT, LINE, AREA = "point", "line", "area"
BREAK_LINE, NO_GROUND = "break_line", "none"
"""With `POINT`, what a code is to the terrain."""
BEGIN, END, CLOSE, ARC, RECTANGLE, DIAMETER = CONTROLS = ("begin", "end", "close", "arc", "rectangle", "diameter")
COLUMNS = ("code", "name", "kind", "layer", "terrain", "colour", "symbol", "aliases")
SHIPPED = Path(__file__).with_name("codes.csv")

_KINDS = {
    **{POINT: "bod, značka, symbol", LINE: "linie, línia, čára, čiara", AREA: "plocha, polygon"},
    **{BEGIN: "začátek, začiatok", END: "konec, koniec", CLOSE: "uzavření, uzavretie", ARC: "oblouk, oblúk"},
    **{RECTANGLE: "obdélník, obdĺžnik", DIAMETER: "průměr, priemer"},
}
_TERRAINS = {
    POINT: "bod, ano, áno, yes",
    BREAK_LINE: "break line, breakline, break, hrana, zlom, povinná hrana, lomová hrana, spojnice",
    NO_GROUND: "ne, nie, no, nic, žádný, žiadny",
}
_BLACK = "#000000"


def folded(word: str) -> str:
    """Without letter case and accents."""
    letters = unicodedata.normalize("NFKD", " ".join(word.split()).upper())
    return letters if letters.isascii() else "".join(each for each in letters if not unicodedata.combining(each))


@dataclass(frozen=True)
class Code:
    code: str
    name: str
    kind: str
    layer: str
    terrain: str
    colour: str
    """As #rrggbb."""
    symbol: str


@dataclass(frozen=True, eq=False)
class CodeList:
    codes: tuple[Code, ...]
    spellings: Mapping[str, int]
    """The place in `codes` of each code and alias, `folded`."""
    controls: Mapping[str, str]
    """What each control word does. A code of the same spelling goes before it."""
    slips: tuple[Problem, ...] = ()
    """What is wrong in the table that it was read from."""


@cache
def shipped_list() -> CodeList:
    with SHIPPED.open(encoding="utf-8-sig", newline="") as file:
        return code_list(csv.DictReader(file, delimiter=";"), SHIPPED.name, {})


def code_list(rows: Iterable[Mapping[str, str]], name: str, usual: Mapping[str, str] | None = None) -> CodeList:
    """Reads rows with the `COLUMNS`. The `usual` control words stay, but for those that the rows rename."""
    codes: list[Code] = []
    spellings: dict[str, int] = {}
    controls: dict[str, str] = {}
    slips: list[Problem] = []
    for row in rows:
        code, title, kind, layer, terrain, colour, symbol, aliases = (row.get(each, "").strip() for each in COLUMNS)
        if not code:
            continue
        words = dict.fromkeys(filter(None, map(folded, [code, *aliases.split(",")])))
        drawn, ground = _meant(kind, _KINDS), _meant(terrain or POINT, _TERRAINS)
        rgb = re.fullmatch(r"#?([0-9a-f]{6})", colour.lower() or _BLACK)
        for slip, value, meant in (
            ("code_list_kind", kind, drawn),
            ("code_list_terrain", terrain, ground),
            ("code_list_colour", colour, rgb),
        ):
            if not meant:
                slips.append(problem(slip, name=name, code=code, value=value))
        if drawn in CONTROLS:
            controls |= dict.fromkeys(words, drawn)
        elif drawn:
            slips += [problem("code_listed_twice", name=name, code=word) for word in words if word in spellings]
            spellings |= {word: len(codes) for word in words if word not in spellings}
            colour = f"#{rgb[1]}" if rgb else _BLACK
            codes.append(Code(code, title or code, drawn, layer or code, ground or POINT, colour, symbol.lower()))
    if not codes:
        raise SurveyError("code_list_empty", name=name)
    usual = shipped_list().controls if usual is None else usual
    kept = {word: control for word, control in usual.items() if control not in controls.values()}
    return CodeList(tuple(codes), spellings, kept | controls, tuple(slips))


def _meant(cell: str, spellings: Mapping[str, str]) -> str:
    word = folded(cell)
    return next((meant for meant, others in spellings.items() if word in folded(f"{meant}, {others}").split(", ")), "")
