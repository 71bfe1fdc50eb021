"""The code list as an input."""

from __future__ import annotations

from ....core.arrays import Texts
from ....core.drawing.code_list import COLUMNS, CodeList, code_list, shipped_list
from ....core.drawing.typed import only_in_shipped_list
from ....core.problems import problem
from ....core.table import Field
from ....i18n import _
from ....i18n.column_names import COLUMNS as COLUMN_NAMES
from ....report.fields import common as fields
from ...frame.reading.tables import Column, LayerWithColumns
from ...frame.run import Parameter, Run

NAME, KIND, LAYER = Field("name", _("Name")), Field("kind", _("Kind")), Field("layer", _("Layer"))
TERRAIN, COLOUR, SYMBOL = Field("terrain", _("Terrain")), Field("colour", _("Colour")), Field("symbol", _("Symbol"))
_ALIASES = Field("aliases", _("Other spellings"))


class _CodeList(LayerWithColumns, Parameter[CodeList]):
    def read(self, run: Run) -> CodeList:
        """The shipped list if none is given. A job holds its own, already read."""
        codes = run.held.get(self.name)
        if codes is None and run.is_set(self.name):
            rows = self.read_rows(run, self.open(run), (*self.columns, *self.further))
            for row, cause in enumerate(rows.notes.first_problems()):
                if rows.notes.failed[row]:
                    run.warn(problem("code_list_row", name=rows.source.name, row=row + 1, cause=cause))
            cells = zip(*(rows.columns[name][~rows.notes.failed].tolist() for name in COLUMNS))
            codes = code_list((dict(zip(COLUMNS, row)) for row in cells), rows.source.name)
        codes = codes or shipped_list()
        for slip in codes.slips:
            run.warn(slip)
        return codes


CODE_LIST = _CodeList(
    "CODE_LIST",
    _("Code list; if empty, the one that comes with Smernik"),
    (
        Column(fields.CODE, may_have_gaps=True),
        Column(KIND, _("point, line or area"), may_have_gaps=True),
        *(Column(field, required=False) for field in (LAYER, TERRAIN, COLOUR, SYMBOL, _ALIASES)),
    ),
    optional=True,
    further=(Column(COLUMN_NAMES["name"], required=False),),
    has_choosers=False,
)


def code_list_for(run: Run, typed: Texts) -> CodeList:
    """Returns the run's list. One that was meant to add to the shipped list loses `typed` codes, so it warns."""
    if lost := only_in_shipped_list(typed, run[CODE_LIST]):
        run.warn(problem("codes_not_in_own_list", codes=", ".join(lost)))
    return run[CODE_LIST]
