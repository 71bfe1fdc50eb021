"""The header of a coordinate list, in Czech, Slovak or English."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

_NAMES = {
    "id": "id,cislo bodu,c bodu,cb,c b,uplne cislo bodu,uplne cislo,point id,point number,point no,point name,pointid,"
    "pt id,ptid,id bodu,oznaceni bodu,oznacenie bodu,nazev bodu,nazov bodu,bod,point,pt,cislo,oznaceni,oznacenie,"
    "name,nazev,nazov,number,no,nr,c,p",
    "y": "y,sour y,sur y,souradnice y,suradnica y,y coordinate,coordinate y,coord y,y coord,ycoord,easting,east,e",
    "x": "x,sour x,sur x,souradnice x,suradnica x,x coordinate,coordinate x,coord x,x coord,xcoord,northing,north,n",
    "z": "z,sour z,sur z,souradnice z,suradnica z,z coordinate,coord z,zcoord,vyska,nadmorska vyska,nadm vyska,"
    "vyska bodu,kota,vyska z,vyska h,height,elevation,elev,altitude,h",
    "quality": "quality,quality code,kod kvality,kvalita,kk,kkv,kod kv,trida presnosti,trieda presnosti,tp",
    "code": "code,point code,kod,kod bodu,popis,popis bodu,description,desc,poznamka,pozn,note,d",
}
"""Where two columns have one role, the name that stands earlier here wins."""
_ROLES = {name: (role, rank) for role, names in _NAMES.items() for rank, name in enumerate(names.split(","))}
_UNITS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|(?<![a-z])(?:s[-_ ]?jtsk|jtsk(?:03)?|bpv)(?![a-z])|[ _/]m(?= |$)")
_LONGEST_NAME = 3
_SHAPED = ("z", "quality", "code")

Roles = list[str]
"""What each column holds. Empty for a column that is not read."""


def roles_of_cells(cells: Sequence[str]) -> Roles | None:
    """None unless the row names both coordinates."""
    roles = _roles([" ".join(_words(cell)) for cell in cells])
    if roles and "id" not in roles:
        before = [column for column in range(min(roles.index("y"), roles.index("x"))) if not roles[column]]
        if before:
            roles[before[-1]] = "id"
    return roles


def roles_of_line(line: str) -> Roles | None:
    """For columns parted by spaces, where one name may have several words."""
    words, start = _words(line), 0
    names = []
    while start < len(words):
        size = next((n for n in range(_LONGEST_NAME, 1, -1) if " ".join(words[start : start + n]) in _ROLES), 1)
        names.append(" ".join(words[start : start + size]))
        start += size
    roles = _roles(names)
    if not roles:
        return None
    first = min(roles.index("y"), roles.index("x"))
    if "id" not in roles:
        return ["id", *roles[first:]]
    # Unknown words between the id and the coordinates belong to the id's name.
    return [role for column, role in enumerate(roles) if role or not roles.index("id") < column < first]


def is_usual_order(roles: Roles) -> bool:
    """Id and coordinates, then only what can be told apart by its shape."""
    rest = [role for role in roles[3:] if role]
    in_order = rest == [role for role in _SHAPED if role in rest] and ("z" not in rest or roles[3] == "z")
    return roles[0] == "id" and sorted(roles[1:3]) == ["x", "y"] and in_order


def _roles(names: Sequence[str]) -> Roles | None:
    best: dict[str, tuple[int, int]] = {}
    for column, name in enumerate(names):
        if name in _ROLES:
            role, rank = _ROLES[name]
            best[role] = min(best.get(role, (rank, column)), (rank, column))
    if "y" not in best or "x" not in best:
        return None
    by_column = {column: role for role, (_rank, column) in best.items()}
    return [by_column.get(column, "") for column in range(len(names))]


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    return re.findall(r"[a-z0-9]+", _UNITS.sub(" ", plain))
