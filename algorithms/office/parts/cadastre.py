"""What the cadastral tasks share: the layer of parcels, whose limits hold, and the Czech quality code."""

from __future__ import annotations

from qgis.core import QgsWkbTypes

from ....core.fieldwork.settings import LimitSet
from ....core.office.quality import CODES
from ....core.problems import SurveyError
from ....i18n import _
from ....layers.axes import axes_of_crs
from ....report.fields import common as fields
from ....report.protocols.office.cadastre import PARCEL
from ...frame.parameters import Choice, Number
from ...frame.reading.tables import Column, InputTable, Rows
from ...frame.run import Run

LIMIT_SET = Choice("LIMIT_SET", _("Limits"), {_("Czech"): LimitSet.CZECH, _("Slovak"): LimitSet.SLOVAK})
QUALITY = Number("QUALITY", _("Czech quality code, where no column gives one"), 3, CODES[0], CODES[-1], decimals=0)
QUALITY_COLUMN = Column(fields.QUALITY, _("from 3 to 8; for the Czech limits"), required=False)
"""Read as text, so that a bad code fails only the rows whose limit needs it."""
PARCEL_COLUMN = Column(PARCEL, _("its number, for the protocol"), required=False)


class Parcels(InputTable):
    """A layer of polygons."""

    def read(self, run: Run) -> Rows:
        source, kinds = self.open(run), QgsWkbTypes.GeometryType
        if QgsWkbTypes.geometryType(source.wkb_type) not in (kinds.PolygonGeometry, kinds.UnknownGeometry):
            raise SurveyError("not_polygons", layer=source.name)
        # An unfit CRS is refused before a large layer is read.
        axes_of_crs(source.crs, source.name)
        return self.read_rows(run, source, self.columns)


def is_czech(run: Run) -> bool:
    return run[LIMIT_SET] is LimitSet.CZECH
