"""What an algorithm declares so that it can be a step of a job."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from .parameters import Choice, Text
from .reading.points import InputPoints
from .reading.tables import Column, LayerWithColumns
from .writing.outputs import LayerOutput

if TYPE_CHECKING:
    from ..cadastre.parts.map_input import InputMap

BEARING_LINES = "bearing_lines"
"""The table that the classical tasks share."""


@dataclass(frozen=True)
class Drawn:
    """An output that a step shows on the map. Steps with the same `table` share one layer."""

    table: str
    output: LayerOutput
    shown: LayerOutput | None = None
    """That layer's name and fields, if they are not the output's."""
    wkb_type: Any = None
    """Of its shapes, unless they are flat lines or polygons. The layer keeps it while no step draws anything."""
    is_hidden: bool = False
    """Until the user ticks it."""


@dataclass(frozen=True)
class AsStep:
    points: InputPoints | None
    """The input that gets the job's points."""
    tables: tuple[LayerWithColumns, ...] = ()
    """The inputs that get the step's typed rows."""
    columns: tuple[Column, ...] = ()
    """Of those rows in the order of typing, if that is not as the first table has them."""
    referring: LayerWithColumns | None = None
    """The input that can take the polygons of an earlier step."""
    surfaces: tuple[LayerWithColumns, ...] = ()
    """The inputs that take the terrain of an earlier step."""
    is_terrain: bool = False
    drawn: tuple[Drawn, ...] = ()
    """From the top of the map down. The first is the step's own result, which the panel lists."""
    first_number: Text | None = None
    """The parameter that numbers its new points. The editor proposes the job's next free number for it."""
    plain: tuple[str, ...] = ()
    """The parameters that are advanced in the toolbox, and of everyday use in a job."""
    map: InputMap | None = None
    """The input that gets the job's cadastral map."""
    pegs: InputPoints | None = None
    """The input that gets what the job's survey has measured, as `Measured`."""
    code_list: str = ""
    """The parameter that gets the job's code list, if it has one of its own."""
    in_measured_order: bool = False
    """Its points come once for each code that they were measured with, as the records have them."""
    clicked: Text | None = None
    """The parameter that holds lines as the numbers of their points. They can be clicked on the map."""
    placed: bool = False
    """Each row marks a place by its `y` and `x`, which can be clicked. It has no result of its own."""
    particulars: Mapping[str, str] = field(default_factory=dict)
    """The numbers that the editor proposes from the job's particulars: the key of each, by its parameter."""

    numbered: tuple[str, ...] = ()
    """The columns in which it proposes that number."""
    continued: tuple[str, ...] = ()
    """The columns in which an empty cell repeats the one above."""
    choices: Mapping[str, Choice[Any]] = field(default_factory=dict)
    """The columns that hold one of some options, each with the parameter that it stands in for."""
    coded: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """The columns that hold a code, each with the names by which its codes are chosen and shown."""
    known: tuple[str, ...] = ()
    """The columns that name known points. Their numbers are offered there."""
    staying: tuple[str, ...] = ()
    """The columns that mostly stay from one row to the next, as a station does."""
    only_with: Mapping[str, str] = field(default_factory=dict)
    only_without: Mapping[str, str] = field(default_factory=dict)
    """The columns that are of use only if another is filled, or only if it is empty."""

    @property
    def typed_columns(self) -> tuple[Column, ...]:
        return self.columns or (self.tables[0].columns if self.tables else ())

    @property
    def naming_new(self) -> tuple[str, ...]:
        """The columns that may name a new point. `id` does so only beside coordinates; elsewhere it names the row."""
        has_coordinates = any(column.name == "y" for column in self.typed_columns)
        return (*self.numbered, "id") if has_coordinates else self.numbered

    def first_changing(self, row: Mapping[str, str]) -> str:
        """Returns the column in which the typing of a further row begins. `row` has the values that stay."""
        names = (each.name for each in self.typed_columns if each.name not in (*self.staying, *self.continued))
        return next(name for name in names if self._is_of_use(name, row))

    def after(self, name: str, row: Mapping[str, str]) -> str | None:
        """Returns the column that Enter goes to from `name`, past those that this row has no use for."""
        names = [column.name for column in self.typed_columns]
        return next((each for each in names[names.index(name) + 1 :] if self._is_of_use(each, row)), None)

    def _is_of_use(self, name: str, row: Mapping[str, str]) -> bool:
        lacks_its_partner = name in self.only_with and not row.get(self.only_with[name])
        is_replaced = name in self.only_without and row.get(self.only_without[name])
        return bool(row.get(name)) or not (lacks_its_partner or is_replaced)
