from __future__ import annotations

import numpy as np

from ...core.arrays import Indices
from ...core.points.numbers import some_ids
from ...core.problems import RowNotes, SurveyError, problem
from ...formats.vfk.blocks import IN_HEADER, Headings, VfkFile, read_vfk
from ...formats.vfk.parcels import PARCEL_BLOCKS, Parcels, read_parcels
from ...formats.vfk.points import POINT_BLOCKS, MapPoints, read_points
from ...i18n import _, describe
from ...layers.axes import usual_sjtsk
from ...layers.cadastre.parcels import parcel_shapes
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report import Section
from ...report.fields import common as fields
from ...report.protocols.office.vfk import MAP_PARCEL, MAP_POINT, imported_map
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import STRICT
from ..frame.parameters import InputFile
from ..frame.run import Run
from ..frame.writing.outputs import AS_POINTS, AS_POLYGONS, REPORT, LayerOutput, results_table
from .parts.map_input import VFK_FILES, tell_of

INPUT = InputFile("INPUT", _("VFK file"), VFK_FILES)
OUTPUT = LayerOutput("OUTPUT", _("Cadastral points"), AS_POINTS, (*MAP_POINT, *fields.VERDICT))
PARCELS = LayerOutput("PARCELS", _("Parcels"), AS_POLYGONS, (*MAP_PARCEL, *fields.VERDICT))
RESULTS = results_table(fields.FILE_LINE, *MAP_POINT)
_UNITS = {"KATUZE": Headings((), ("KOD", "NAZEV"), places=(IN_HEADER,))}


class ImportVfk(Algorithm):
    key = "import_vfk"
    title = _("Import cadastral map (VFK)")
    family = Group.OFFICE
    keywords = _("import, VFK, cadastre, cadastral map, parcel, quality code, ISKN")
    explanation = (
        _("Reads the points and the parcels from a file in the exchange format of the Czech cadastre (VFK)."),
        _(
            "A point has its full number, its measured position, the pair that draws the map, and its quality code. "
            "One with no measured position lies at the map pair. Other tasks find point 123456007910012 as 791-12 too."
        ),
        _(
            "A parcel is drawn from the map pairs. It has its recorded area and the quality code of its least accurate "
            "corner, ready for “Parcel area”."
        ),
        _("Owners are never read, and nothing is written beside the file."),
    )
    takes = (INPUT,)
    gives = (OUTPUT, PARCELS, RESULTS)

    def compute(self, run: Run) -> Outcome:
        with_parcels = PARCELS.is_wanted(run) or REPORT.is_wanted(run)
        wanted = _UNITS | POINT_BLOCKS | (PARCEL_BLOCKS if with_parcels else {})
        file, axes = read_vfk(INPUT.path(run), wanted, run.step(0.2)), usual_sjtsk()
        points = read_points(file)
        _tell_of(run, file)
        run.state_system(axes.name)
        listing = points.listing
        listing.note_repeats()
        notes = listing.notes
        good = np.flatnonzero(~notes.failed)
        values = (listing.ids, *listing.yx.T, *points.map_yx.T, points.quality)
        columns = {"row": np.arange(1, len(notes) + 1), "file_line": listing.lines}
        columns |= {field.name: column for field, column in zip(MAP_POINT, values)}
        kept = {name: column[good] for name, column in columns.items()}
        parcels = _parcels(run, file, points) if with_parcels else Features({})

        def protocol() -> list[Section]:
            return imported_map(columns, points.has_position, notes, parcels.columns, parcels.notes or RowNotes(0))

        outputs = {
            OUTPUT: lambda: Features(kept, shapes.points(axes, listing.yx[good]), notes.select(good)),
            PARCELS: lambda: parcels,
            RESULTS: lambda: Features(columns, notes=notes),
        }
        return Outcome(notes, outputs, protocol, listing.ids, listing.lines)


def _tell_of(run: Run, file: VfkFile) -> None:
    tell_of(run, file)
    if outdated := sum(block.outdated for block in file.blocks.values()):
        run.remark(problem("vfk_outdated", count=outdated))


def _parcels(run: Run, file: VfkFile, points: MapPoints) -> Features:
    """One that has no outline keeps its row, with the cause."""
    parcels = read_parcels(file, points, run.step(0.3))
    rows, outlines = parcel_shapes(parcels, usual_sjtsk(), run.step(0.3))
    _tell_of_parcels(run, parcels, rows, file)
    values = (parcels.ids, parcels.recorded, parcels.quality, parcels.units)
    columns = {field.name: column[rows] for field, column in zip(MAP_PARCEL, values)}
    return Features(columns, outlines, parcels.notes.select(rows))


def _tell_of_parcels(run: Run, parcels: Parcels, kept: Indices, file: VfkFile) -> None:
    if parcels.simplified:
        run.remark(problem("vfk_simplified", count=parcels.simplified))
    elif not len(parcels.ids):
        run.remark(problem("vfk_is_proposal" if file.is_proposal else "vfk_no_parcels", name=file.name))
    elif parcels.definition_points is not None:
        run.remark(problem("vfk_map_alone", name=file.name))
    if len(beyond := np.delete(parcels.ids, kept)):
        run.remark(problem("vfk_parcels_beyond", count=len(beyond), ids=some_ids(beyond)))
    if len(failed := kept[parcels.notes.failed[kept]]):
        cause = parcels.notes.select(failed[:1]).problems()[0][0]
        failure = problem("vfk_parcels_failed", count=len(failed), ids=some_ids(parcels.ids[failed]), cause=cause)
        if run[STRICT]:
            raise SurveyError("strict_failure", example=describe(failure))
        run.warn(failure)
