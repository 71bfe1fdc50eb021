"""Which classes need a permanent mark, and which words name a temporary one."""

from __future__ import annotations

import re

import numpy as np

from ...arrays import Texts
from ...problems import RowNotes
from ...reading.parsing import plain
from ..standards import ORDERS, STN_CLASSES, TRIGONOMETRIC_ORDERS, Standard

_PERMANENT_CLASSES = {STN_CLASSES: ("1", "2", "3"), TRIGONOMETRIC_ORDERS: ("1", "2", "3", "4", "5")}
_TRIGONOMETRIC = (*(order.lower() for order in ORDERS), "tb")

# Czech, Slovak and English words with no accents. A * stands for any ending. The first kind that fits counts.
_KINDS = {
    "A": "docasny docasna docasnou docasnym provizorni provizornim provizorny provizorna temporary provisional temp",
    "K": "kolik* kolic* kul kulu kulem kol kole kolom lata latka vytyck* peg pegs stake* lath hub",
    "H": "hreb* klin* nail* tack",
    "T": "docasn* provizor* temporar* drevo barv* barev* farb* fareb* sprej* krid* kried* fix fixa fixou fixk* "
    "nestabiliz* netrval* prechodn* wood paint* spray* chalk* crayon flag* unmarked unmonumented",
    "P": "trval* kamen* zul* granit* mezn* medzn* hranol* patnik* beton* zabeton* obeton* zelezobeton* nastrel* trub* "
    "rur* roxor* ocel* zelez* kov kovov* mosaz* mosadz* litin* liatin* plast* geoharpon* harpon* pilir* pilier* sloup* "
    "stlp* roh rohu rohem rohom narozi* budov* zed zdi stena stene mur mure skal* cep cepov* cap capov* svorn* sroub* "
    "skrutk* konzol* nivel* poklop* vytes* vysek* vez veze vezi veza makovic* permanent* stone* concrete pipe* tube* "
    "rebar iron steel metal* brass bronze alumin* pillar* post monument corner building* wall rock bedrock bolt* pin "
    "spike stud rivet screw dis[ck] benchmark cover chisel* carved spire tower",
    "W": "s se so with",
    "I": "v ve vo na in on",
    "N": "not non no ne nie neni nikoli* bez",
    "B": "u vedle vedla pri pobliz blizko near beside",
    ",": "[,;+]",
}
"""Called temporary; a peg; a nail; temporary; permanent; with; in; a negation; beside; the end of a phrase."""
_WORD = re.compile("|".join(f"({'|'.join(words.replace('*', '[a-z]*').split())})" for words in _KINDS.values()))
_READINGS = (
    ("B.", "-"),  # What the mark stands beside is not the mark,
    ("N[AKHTP]", "-"),  # and neither is what it is said not to be.
    ("KW-?H|HI-{0,2}K", "K"),  # A nail in a peg lasts no longer than the peg.
    ("H", "P"),
    ("AP+|P+,?A$", "T"),  # A “temporary nail” is temporary.
)


def is_temporary(mark: str) -> bool:
    """True only if the first phrase names a temporary mark, and nothing a permanent one: “peg in concrete” lasts."""
    matches = map(_WORD.fullmatch, re.findall(r"[a-z]+|[,;+]", plain(mark)))
    kinds = "".join(list(_KINDS)[(match.lastindex or 0) - 1] if match else "-" for match in matches)
    for pattern, meaning in _READINGS:
        kinds = re.sub(pattern, meaning, kinds)
    return "P" not in kinds and bool(re.match("[^,]*[AKT]", kinds))


def needs_permanent_mark(acc_class: str, standard: Standard = STN_CLASSES) -> bool:
    """A Roman number is a trigonometric order in any standard. “2”, “2.0” and “2. trieda” are one class."""
    words = re.findall(r"[a-z]+|\d+(?:[.,]\d+)?", plain(acc_class))
    names = {re.sub(r"[.,]0+$", "", word) for word in words}
    numbers = {name for name in names if name[0].isdigit()}
    if numbers and not names & {"tb"}:
        is_order = bool(names & {"rad", "radu", "order"})
        return bool(numbers & set(_PERMANENT_CLASSES.get(TRIGONOMETRIC_ORDERS if is_order else standard, ())))
    return any(name in _TRIGONOMETRIC or name.startswith("trig") for name in names)


def check_marks(classes: Texts, marks: Texts, standard: Standard, notes: RowNotes) -> None:
    needs = {name: needs_permanent_mark(name, standard) for name in set(classes.tolist())}
    temporary = {mark: is_temporary(mark) for mark in set(marks.tolist())}
    wrong = [needs[name] and temporary[mark] for name, mark in zip(classes.tolist(), marks.tolist())]
    notes.warn(np.array(wrong, dtype=bool), "temporary_mark", name=classes, mark=marks)
