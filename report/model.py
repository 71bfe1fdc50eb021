"""What a protocol holds. Titles and texts arrive translated; the labels of fields do not."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Union

from ..core.angles import AngleUnit
from ..core.arrays import Floats, Mask, Points, Texts
from ..core.limits import Limit
from ..core.problems import Problem, RowNotes
from ..core.table import Columns, Field


@dataclass(frozen=True)
class Table:
    """The leading text fields identify a row: they are repeated when a wide table is split."""

    title: str
    fields: Sequence[Field]
    columns: Columns
    notes: RowNotes | None = None
    limits: Mapping[str, str] = field(default_factory=dict)
    """A short text under the header of a check, by field name."""
    caption: str = ""
    bands: Mapping[int, str] = field(default_factory=dict)
    """A line across the table above some rows, such as the station that they are measured from."""
    angle_unit: AngleUnit | None = None
    """Where it is not that of the protocol."""
    is_to_sign: bool = False
    """Its rows have room for handwriting."""


@dataclass(frozen=True)
class Facts:
    title: str
    items: Sequence[tuple[Field, Any]]
    in_line: bool = False
    """One after another, as in a sentence."""


@dataclass(frozen=True)
class Paragraph:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Notes:
    """A paragraph of what is to be said of a whole setup or traverse."""

    problems: Sequence[Problem]
    warning: bool = True


@dataclass(frozen=True)
class Heading:
    """A chapter above the sections that follow."""

    text: str
    is_minor: bool = False
    """It divides a chapter."""


@dataclass(frozen=True)
class LimitsUsed:
    limits: Sequence[Limit]
    is_chapter: bool = False


@dataclass(frozen=True)
class Marks:
    ids: Texts
    yx: Points
    doubtful: Mask | None = None
    names: tuple[str, str] | None = None
    """What the legend calls a sound and a doubtful one, in place of its usual words."""


@dataclass(frozen=True)
class Tint:
    """A coloured area. A place lies in it if an odd number of its rings go round the place."""

    name: str
    colour: str
    rings: Sequence[Points]


@dataclass(frozen=True)
class Sketch:
    """A north-up figure. Every position is the surveyor's (y, x)."""

    known: Marks | None
    new: Marks | None
    sights: Floats | None = None
    """(n, 2, 2): from, to."""
    turned: bool = True
    """S-JTSK: +X points south and +Y west. Otherwise +X is north and +Y east."""
    paths: Sequence[Points] = ()
    circles: Floats | None = None
    """(n, 3): y, x, radius."""
    ellipses: Floats | None = None
    """(n, 5): y, x, the semi-axes a and b in metres, the bearing of a in radians."""
    vectors: Floats | None = None
    """(n, 2, 2): from, to, at their true length."""
    geographic: bool = False
    """y is the longitude and x the latitude, in degrees; `turned` does not apply."""
    title: str = ""
    is_small: bool = False
    """Half as tall, for a figure of a few points."""
    captions: Marks | None = None
    """Texts with no symbol, each centred on its place, such as the numbers of areas."""
    vectors_end_on: str = ""
    """If it is given, each vector ends on a mark, which the legend calls so."""
    tints: Sequence[Tint] = ()
    """They lie under all else, the later over the earlier."""
    contours: Sequence[Points] = ()


@dataclass(frozen=True)
class LocationSketch:
    """A point with its ties, north up."""

    yx: Floats
    corners: Points
    """Where the ties end."""
    edges: Floats
    """(n, 2, 2): the outlines around it."""
    lone_points: Points
    reach: float
    """Metres that are shown around a point with no ties."""
    turned: bool = True


@dataclass(frozen=True)
class Card:
    """The record of one point. It is never parted by the end of a page."""

    title: str
    facts: Sequence[tuple[Field, Any]]
    """An empty one keeps its line, to be filled in by hand."""
    targets: Sequence[str]
    """What each corner of the sketch belongs to."""
    sketch: LocationSketch
    notes: Notes


Section = Union[Table, Facts, Paragraph, Notes, Heading, LimitsUsed, Sketch, Card]


@dataclass(frozen=True)
class Protocol:
    title: str
    facts: Sequence[tuple[str, str]]
    sections: Sequence[Section]
    angle_unit: AngleUnit = AngleUnit.GON
    max_rows: int = 2000
    particulars: Sequence[tuple[str, str]] = ()
    """The labels and values of the header. An empty value is left to be filled in by hand."""
