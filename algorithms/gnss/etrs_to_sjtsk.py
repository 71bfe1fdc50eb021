from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.angles import AngleUnit
from ...core.arrays import Floats, Points
from ...core.gnss.heights import doubt_other_heights, note_missing
from ...core.gnss.national import InSjtsk, Realisation, etrs_to_sjtsk
from ...core.problems import SurveyError, problem
from ...formats.rovers.heights import WithBothHeights, names_bpv, names_ellipsoid, names_sea_level
from ...formats.tables.layouts import Wanted
from ...i18n import _
from ...layers.axes import axes_of_crs, crs_name, is_krovak, sjtsk_of_numbers
from ...layers.datums import etrs_degrees, height_system
from ...report import Section
from ...report.fields import common as fields
from ...report.fields.gnss import GEOGRAPHIC, LAT, LON, H
from ...report.protocols.gnss import NOT_OFFICIAL, transformation_sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.parameters import Crs
from ..frame.reading.points import COORDINATES
from ..frame.reading.tables import Column
from ..frame.run import Run
from ..frame.writing.outputs import AS_INPUT
from .parts.parameters import BORDER_HELP, COUNTRY
from .parts.whole_layer import NUMBER_AND_VERDICT, InputLayer, WholeLayer, WholeLayerOutput


class _LayerInEtrs(InputLayer):
    def wanted(self, run: Run) -> Wanted:
        plain = super().wanted(run)
        return WithBothHeights(plain.kinds, plain.chosen)


INPUT = _LayerInEtrs(
    "INPUT",
    _("Layer or table in ETRS89"),
    (
        Column(LAT, _("in a table with no geometry: degrees, decimal or with minutes and seconds"), required=False),
        Column(LON, _("the same"), required=False),
        Column(H, _("of the mark, in metres; without it, the geometry's Z"), required=False),
    ),
    keep_features=True,
    further=(*NUMBER_AND_VERDICT, *COORDINATES, Column(fields.Z, required=False)),
    positions=(("lat", "lon"), ("y", "x")),
)
_SAME_HEIGHT = 0.01
_USUAL_UNDULATION = 44.0
"""Metres. It is good enough for the position, which moves by 0.02 mm for each metre of height."""
_BPV = "Baltic 1957"
"""The EPSG registry's name for it."""
CRS = Crs("CRS", _("Target system: EPSG:5514, 5516 or 8353"))
OUTPUT = WholeLayerOutput("OUTPUT", _("Layer in S-JTSK"), AS_INPUT, (fields.Y, fields.X, fields.Z, *fields.VERDICT))


class EtrsToSjtsk(Algorithm):
    key = "etrs_to_sjtsk"
    title = _("ETRS89 to S-JTSK")
    family = Group.GNSS
    keywords = _("GNSS, GPS, RTK, WGS 84, ETRF2000, latitude, longitude, Bpv, Křovák, transformation, reproject")
    explanation = (
        _("Takes points or a whole layer from ETRS89 to S-JTSK and Bpv, by the Czech or the Slovak national method."),
        _(
            "The input is ETRF2000, as CZEPOS and SKPOS give it, with ellipsoidal heights. The features keep their "
            "attributes, and Z becomes the height in Bpv. QGIS's own reprojection is off by metres."
        ),
        BORDER_HELP,
        NOT_OFFICIAL,
    )
    takes = (INPUT, COUNTRY, CRS)
    gives = (OUTPUT,)
    angle_unit = AngleUnit.DEGREES

    def compute(self, run: Run) -> Outcome:
        if not is_krovak(run[CRS]):
            raise SurveyError("target_not_sjtsk", crs=crs_name(run[CRS]))
        axes, layer = axes_of_crs(run[CRS], CRS.name), run[INPUT]
        (lon, lat), (heights, system) = _radians(run, layer).T, _heights(run, layer)
        h = heights + _USUAL_UNDULATION if system else heights
        run.state_system(axes.name)
        result = etrs_to_sjtsk(lat, lon, h, run[COUNTRY], Realisation(axes.realisation), run.step(0.2))
        if system:
            h, result = _with_kept_heights(heights, system, result)
        has_no_heights = note_missing(heights, result.notes)
        doubt_other_heights(h, result.z, _other_heights(layer), result.notes)
        notes = layer.notes_of(result.notes)
        if has_no_heights and not notes.failed.all():
            run.warn(problem("no_ellipsoidal_heights", layer=layer.source.name))
        columns = layer.by_feature({"y": result.yx[:, 0], "x": result.yx[:, 1], "z": result.z}, notes.failed)

        def protocol() -> list[Section]:
            both = layer.protocol_columns({"lat": lat, "lon": lon, "h": h}, columns)
            shown = (*GEOGRAPHIC, fields.Y, fields.X, fields.Z) if layer.is_points else ()
            return transformation_sections(result.countries, Realisation(axes.realisation), shown, both, notes)

        outputs = {OUTPUT: lambda: layer.moved(axes, result.yx, result.z, columns, notes)}
        return Outcome(notes, outputs, protocol, layer.names(notes.failed | notes.warned))


def _radians(run: Run, layer: WholeLayer) -> Points:
    """Longitude and latitude."""
    name, columns = layer.source.name, layer.rows.columns
    if layer.vertices:
        if layer.source.crs.isValid():
            run.state(_("Source system"), crs_name(layer.source.crs))
        return np.radians(etrs_degrees(layer.source.crs, layer.vertices.ordinates, name, run.warn))
    if "lat" in columns:
        return np.column_stack([columns["lon"], columns["lat"]])
    # A list with no header has the latitude first, and a GIS calls it y.
    degrees = np.column_stack([columns["x"], columns["y"]])
    if sjtsk_of_numbers(degrees) or not (np.abs(degrees) <= 360).all(axis=1).any():
        raise SurveyError("not_degrees", layer=name)
    return np.radians(degrees)


def _heights(run: Run, layer: WholeLayer) -> tuple[Floats, str]:
    """The heights, and the name of their system if they are above the sea. For ellipsoidal ones it is ""."""
    source, drawn = layer.source, layer.drawn_heights()
    system = height_system(source.crs, source.stored_wkt(), source.name) if layer.vertices else ""
    if system and np.isfinite(drawn).any():
        return drawn, system
    if layer.is_points and source.has("h"):
        return layer.column("h"), "" if names_ellipsoid(source.heading("h")) else system
    is_above_sea = layer.is_points and source.has("z") and names_sea_level(source.heading("z"))
    if np.isfinite(drawn).any() and not (is_above_sea and (np.abs(drawn - layer.column("z")) < _SAME_HEIGHT).any()):
        run.remark(problem("z_as_ellipsoidal", layer=source.name))
        return drawn, ""
    if is_above_sea or (system and layer.is_points and source.has("z")):
        return layer.column("z"), _BPV if names_bpv(source.heading("z")) else system or source.heading("z")
    if layer.is_points and source.has("z") and not _has_plane_coordinates(layer):
        run.warn(problem("column_as_ellipsoidal", layer=source.name, column=source.heading("z")))
        return layer.column("z"), ""
    return np.full(len(drawn), np.nan), ""


def _with_kept_heights(heights: Floats, system: str, rough: InSjtsk) -> tuple[Floats, InSjtsk]:
    """Puts heights above the sea back into a result, and gives the ellipsoidal ones that go with them."""
    z = np.where(np.isnan(rough.z), np.nan, heights)
    if system.replace("_", " ").startswith(_BPV):
        rough.notes.remark(np.isfinite(z), "bpv_kept")
    else:
        rough.notes.warn(np.isfinite(z), "other_sea_level_kept", system=system)
    return z + _USUAL_UNDULATION - (rough.z - z), replace(rough, z=z)


def _has_plane_coordinates(layer: WholeLayer) -> bool:
    """Beside these, a height that is not called ellipsoidal goes with them."""
    return layer.source.has("y", "x") and layer.source.has("lat", "lon")


def _other_heights(layer: WholeLayer) -> list[Floats]:
    names = ["h"] * layer.source.has("h") + ["z"] * (layer.source.has("z") and _has_plane_coordinates(layer))
    return [layer.drawn_heights(), *map(layer.column, names)]
