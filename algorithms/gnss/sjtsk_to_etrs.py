from __future__ import annotations

import numpy as np

from ...core import sjtsk
from ...core.angles import AngleUnit
from ...core.arrays import Floats, Points
from ...core.gnss.heights import note_missing
from ...core.gnss.national import Realisation, sjtsk_to_etrs
from ...core.problems import RowNotes, SurveyError, problem
from ...i18n import _
from ...layers.axes import Axes, axes_of_crs, axes_of_layer, sjtsk_of_numbers
from ...layers.datums import etrs89
from ...report import Section
from ...report.fields import common as fields
from ...report.fields.gnss import GEOGRAPHIC
from ...report.protocols.gnss import NOT_OFFICIAL, transformation_sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.parameters import Crs
from ..frame.reading.tables import Column
from ..frame.run import Run
from ..frame.writing.outputs import AS_INPUT
from .parts.parameters import BORDER_HELP, COUNTRY
from .parts.whole_layer import NUMBER_AND_VERDICT, InputLayer, WholeLayer, WholeLayerOutput

INPUT = InputLayer(
    "INPUT",
    _("Layer or table in S-JTSK"),
    (
        Column(fields.Y, _("in a table with no geometry"), required=False),
        Column(fields.X, _("the same"), required=False),
        Column(fields.Z, _("in Bpv; without it, the geometry's Z"), required=False),
    ),
    keep_features=True,
    further=NUMBER_AND_VERDICT,
    positions=(("y", "x"),),
)
CRS = Crs("CRS", _("CRS of a table, if it is in JTSK03"), None, advanced=True)
OUTPUT = WholeLayerOutput("OUTPUT", _("Layer in ETRS89"), AS_INPUT, (*GEOGRAPHIC, *fields.VERDICT))


class SjtskToEtrs(Algorithm):
    key = "sjtsk_to_etrs"
    title = _("S-JTSK to ETRS89")
    family = Group.GNSS
    keywords = _("GNSS, GPS, RTK, WGS 84, ETRF2000, latitude, longitude, Bpv, Křovák, transformation, reproject")
    explanation = (
        _("Takes points or a whole layer from S-JTSK and Bpv to ETRS89, such as for staking out with a rover."),
        _(
            "The result is ETRF2000 in EPSG:4258. The features keep their attributes, and Z becomes the ellipsoidal "
            "height. On a map in S-JTSK, QGIS draws it by its own transformation, and so a little aside."
        ),
        BORDER_HELP,
        NOT_OFFICIAL,
    )
    takes = (INPUT, COUNTRY, CRS)
    gives = (OUTPUT,)
    angle_unit = AngleUnit.DEGREES

    def compute(self, run: Run) -> Outcome:
        layer = run[INPUT]
        defects, target = RowNotes(len(layer.owners)), Axes(etrs89())
        (axes, yx), z = _placed(run, layer, defects), _heights(layer)
        run.state(_("Source system"), axes.name)
        run.state_system(target.name)
        result = sjtsk_to_etrs(yx, z, run[COUNTRY], Realisation(axes.realisation), run.step(0.2))
        defects.take_over(result.notes)
        if note_missing(z, defects) and not defects.failed.all():
            run.remark(problem("no_bpv_heights", layer=layer.source.name))
        notes = layer.notes_of(defects)
        columns = layer.by_feature({"lat": result.lat, "lon": result.lon, "h": result.h}, notes.failed)

        def protocol() -> list[Section]:
            both = layer.protocol_columns({"y": yx[:, 0], "x": yx[:, 1], "z": z}, columns)
            shown = (fields.Y, fields.X, fields.Z, *GEOGRAPHIC) if layer.is_points else ()
            return transformation_sections(result.countries, Realisation(axes.realisation), shown, both, notes)

        degrees = np.degrees(np.column_stack([result.lon, result.lat]))
        outputs = {OUTPUT: lambda: layer.moved(target, degrees, result.h, columns, notes)}
        return Outcome(notes, outputs, protocol, layer.names(notes.failed | notes.warned))


def _placed(run: Run, layer: WholeLayer, defects: RowNotes) -> tuple[Axes, Points]:
    source, columns = layer.source, layer.rows.columns
    if layer.vertices is None:
        yx = sjtsk.unmirrored(np.column_stack([columns["y"], columns["x"]]))
        axes = axes_of_crs(run[CRS], source.name) if run[CRS].isValid() else sjtsk_of_numbers(yx)
    elif source.crs.isGeographic():
        axes = None
    else:
        crs = source.crs if source.crs.isValid() else run[CRS]
        axes = axes_of_layer(crs, layer.vertices.ordinates, source.name, defects, run.warn)
        yx = axes.to_survey(layer.vertices.ordinates)
    if axes is None or not axes.is_sjtsk:
        raise SurveyError("source_not_sjtsk", layer=source.name)
    return axes, yx


def _heights(layer: WholeLayer) -> Floats:
    """As for known points: a column that is called z, or else the geometry's Z, or else a height of another name."""
    source, z = layer.source, layer.drawn_heights()
    if layer.is_points and source.has("z"):
        is_named = "z" in layer.rows.chosen or source.heading("z").lower() == "z"
        z = layer.column("z") if is_named or np.isnan(z).all() else z
    return np.where(sjtsk.placeholder_heights(z), np.nan, z)
