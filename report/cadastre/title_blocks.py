"""The title blocks of a geometric plan (annex 17.2 to 17.4) and of its survey record (annex 16.7 and 16.8)."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from ...core.cadastre.plan import Plan
from ..paper.forms import WIDTH, Cell, Strip, form
from ..paper.model import CENTRE

_YEAR = re.compile(r"(?:19|20)\d\d")
_LEFT = 65.0
_SHOWN_TO_OWNERS = (
    "Dosavadním vlastníkům pozemků byla poskytnuta možnost seznámit se v terénu s průběhem navrhovaných nových "
    "hranic, které byly označeny předepsaným způsobem:"
)
_OF_THE_ORIGINAL = (
    "Geometrický plán ověřil autorizovaný zeměměřický inženýr:",
    "Náležitostmi a přesností odpovídá právním předpisům.",
    "Katastrální úřad souhlasí s očíslováním parcel.",
)
_OF_THE_COPY = (
    "Stejnopis ověřil autorizovaný zeměměřický inženýr:",
    "Tento stejnopis odpovídá geometrickému plánu v elektronické podobě uloženému v dokumentaci katastrálního úřadu.",
    "Ověření stejnopisu geometrického plánu v listinné podobě.",
)


class Commission(NamedTuple):
    """What the surveyor types for the title blocks."""

    purpose: str = ""
    order: str = ""
    """Its number in the maker's own books, with the year or without."""
    marking: str = ""
    """How the new boundaries are marked on the ground."""


def usual_purpose(plan: Plan) -> str:
    """In the words of § 79, as they follow “Geometrický plán pro”."""
    built = {building.parcel for building in plan.buildings}
    land = [parcel for parcel in plan.parcels if parcel.number not in built]
    passing = [(parcel, part) for parcel in land for part in parcel.parts if part.passes and not part.is_whole]
    purposes = {
        "rozdělení pozemku": any(len(parcel.parts) == 1 for parcel, _part in passing),
        "změnu hranice pozemku": any(len(parcel.parts) > 1 for parcel, _part in passing),
        "vyznačení budovy": any(not building.key for building in plan.buildings),
        "vyznačení změny obvodu budovy": any(building.key for building in plan.buildings),
    }
    return ", ".join(purpose for purpose, holds in purposes.items() if holds) or "sloučení pozemků"


def plan_number(plan: Plan, order: str, particulars: Mapping[str, str]) -> str:
    """Such as 166-116/2005. Dots stand for an order's number that is not given."""
    has_year = _YEAR.fullmatch(order.rpartition("/")[2]) and "/" in order
    return f"{plan.record}-{order or '…'}" + ("" if has_year else f"/{_year(particulars)}")


def _year(particulars: Mapping[str, str]) -> str:
    dated = _YEAR.search(particulars.get("date", ""))
    return dated[0] if dated else str(date.today().year)


def _listed(texts: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(filter(None, texts)))


def _map_sheets(plan: Plan) -> str:
    return _listed(parcel.map_sheet for parcel in plan.old_parcels)


def plan_block(plan: Plan, commission: Commission, particulars: Mapping[str, str]) -> Strip:
    """The verifier's and the office's boxes stay empty, for their stamps."""
    facts = (
        ("Číslo plánu:", "number", plan_number(plan, commission.order, particulars)),
        ("Okres:", "district", plan.unit.district),
        ("Obec:", "municipality", plan.unit.municipality),
        ("Kat. území:", "unit", plan.unit.name or plan.unit.code),
        ("Mapový list:", "sheet", _map_sheets(plan)),
    )
    cells = [
        Cell(0, 0, _LEFT, 24),
        Cell(0, 1, _LEFT, 8, "GEOMETRICKÝ PLÁN", size=5.6, is_bold=True, is_framed=False),
        Cell(0, 12.4, 10, 6, "pro", size=4.5, is_bold=True, is_framed=False),
        Cell(10, 8, _LEFT - 10, 15.5, "", "purpose", commission.purpose or usual_purpose(plan), is_framed=False),
        Cell(0, 24, _LEFT, 15, "Vyhotovitel:", "maker", particulars.get("surveyor", "")),
        *(Cell(0, 39 + 5.6 * row, _LEFT, 5.6, *fact) for row, fact in enumerate(facts)),
        Cell(0, 67, _LEFT, 19, _SHOWN_TO_OWNERS, "marking", commission.marking, size=2.0),
    ]
    width = (WIDTH - _LEFT) / 2
    for left, key, (who, what, stamp) in ((_LEFT, "original", _OF_THE_ORIGINAL), (_LEFT + width, "copy", _OF_THE_COPY)):
        register = "Číslo položky rejstříku autorizovaných zeměměřických inženýrů:"
        cells += [
            Cell(left, 0, width, 5, who, size=2.0, align=CENTRE),
            Cell(left, 5, width, 9, "Jméno, příjmení:", f"{key} verifier", size=2.0),
            Cell(left, 14, width, 10, register, f"{key} register", size=2.0),
            Cell(left, 24, width / 2, 6, "Dne:", f"{key} date", size=2.0),
            Cell(left + width / 2, 24, width / 2, 6, "Číslo:", f"{key} number", size=2.0),
            Cell(left, 30, width, 9, what, size=2.0, align=CENTRE),
            Cell(left, 39, width, 47, stamp, size=2.0),
        ]
    return form(cells)


def record_block(plan: Plan, commission: Commission, particulars: Mapping[str, str]) -> Strip:
    wide, narrow, unit = 70.0, WIDTH - 140.0, plan.unit
    maker, changed = particulars.get("surveyor", ""), _listed(str(parcel.number) for parcel in plan.old_parcels)
    shown = "S průběhem a označením nových navrhovaných nebo změněných hranic byl v terénu seznámen:"
    number = plan_number(plan, commission.order, particulars)
    return form(
        [
            Cell(0, 0, 140, 12, "ZÁZNAM PODROBNÉHO MĚŘENÍ ZMĚN", size=5.6, align=CENTRE, is_bold=True),
            Cell(140, 0, narrow, 12, "Rok:", "year", _year(particulars)),
            Cell(0, 12, wide, 30, "Zpracovatel:", "maker", maker),
            Cell(wide, 12, wide, 10, "Katastrální úřad pro:", "office"),
            Cell(wide, 22, wide, 10, "Katastrální pracoviště:", "branch"),
            Cell(wide, 32, wide, 10, "Obec:", "municipality", unit.municipality),
            Cell(140, 12, narrow, 20, "Číslo záznamu:", "record", str(plan.record)),
            Cell(140, 32, narrow, 10, "Souřadnicový systém:", "system", "S-JTSK"),
            Cell(0, 42, wide, 10, "Číslo geometrického plánu (zakázky):", "number", number),
            Cell(wide, 42, wide, 10, "Katastrální území:", "unit", unit.name),
            Cell(140, 42, narrow, 10, "Číslo katastrálního území:", "unit code", unit.code),
            Cell(0, 52, wide, 14, "Vyhotovila odborně způsobilá osoba:", "surveyor"),
            Cell(wide, 52, wide, 24, "Změnou dotčené parcely č.:", "parcels", changed),
            Cell(140, 52, narrow, 24, "List katastrální mapy:", "sheet", _map_sheets(plan)),
            Cell(0, 66, wide, 10, "Dne:", "date", particulars.get("date", "")),
            Cell(0, 76, WIDTH, 12, "Nové hranice v terénu označeny:", "marking", commission.marking),
            Cell(0, 88, WIDTH, 14, "Důvod změny:", "purpose", _as_a_reason(commission.purpose or usual_purpose(plan))),
            Cell(0, 102, WIDTH, 30, f"{shown}\n(jméno a příjmení, místo, datum)", "shown to"),
            Cell(0, 132, WIDTH, 20, "Přílohy:", "annexes"),
            Cell(0, 152, WIDTH, 20, "Upozornění na podnět k opravě:", "correction"),
        ]
    )


def _as_a_reason(purpose: str) -> str:
    """The purpose is in the accusative, which differs from the nominative in these words."""
    return re.sub(r"\b(změn|oprav)u\b", r"\1a", purpose)
