from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...core import sjtsk
from ...core.arrays import Floats, Points
from ...core.files import check_size
from ...core.network.adjustment import Options, adjust
from ...core.network.statistics import Scaling
from ...core.network.view import NetworkView
from ...core.problems import SurveyError, problem
from ...formats.gama.reader import GamaFile, read_gama
from ...i18n import _
from ...layers.axes import Axes, axes_of_crs, mostly_sjtsk
from ...layers.projection import require_conformal
from ...layers.sink import Features
from ...report import Paragraph, Section
from ...report.fields import common as fields
from ...report.protocols.network import network_sections
from ..frame.algorithm import Algorithm, Group, Outcome, stop_if_all_failed
from ..frame.common import ANGLE_UNIT
from ..frame.parameters import Crs, InputFile
from ..frame.run import Run
from ..frame.writing.outputs import results_table
from .parts.outputs import ADJUSTED, DOF, ELLIPSES, M0, MEASUREMENT_FIELDS, RESIDUALS, SIGHTS, NetworkLayers
from .parts.parameters import BLUNDER_SEARCH, ELLIPSE_SCALE, GAMA_FILES, STATISTICS_HELP, least_blunder

INPUT = InputFile("INPUT", _("Gama file"), GAMA_FILES)
CRS = Crs("CRS", _("CRS of the coordinates in the file"))
RESULTS = results_table(fields.FILE_LINE, *MEASUREMENT_FIELDS)
_EAST_NORTH = {"e": (1, 0), "w": (-1, 0), "n": (0, 1), "s": (0, -1)}


class AdjustGamaFile(Algorithm):
    key = "adjust_gama_file"
    title = _("Adjust Gama file")
    family = Group.FIELD_WORK
    keywords = _("gama, gama-local, xml, gkf, least squares, adjustment, network, levelling, GNSS vectors")
    explanation = (
        _("Adjusts a network in the XML format of gama-local, in one, two or three dimensions."),
        _(
            "The fields y, x and z are in the file's own axes, and m0 is on the scale of its sigma-apr. A blunder "
            "larger than the file's tol-abs is always left out. Coordinates outside the CRS give layers with no CRS."
        ),
        STATISTICS_HELP,
    )
    takes = (INPUT, CRS, BLUNDER_SEARCH, ANGLE_UNIT, ELLIPSE_SCALE)
    gives = (ADJUSTED, ELLIPSES, RESIDUALS, SIGHTS, RESULTS, M0, DOF)

    def compute(self, run: Run) -> Outcome:
        path = INPUT.path(run)
        check_size(path)
        try:
            data = path.read_bytes()
        except OSError as error:
            raise SurveyError("unreadable_file", path=str(path), reason=error.strerror) from None
        file = read_gama(data, run.step(0.2))
        for warning in file.warnings:
            run.warn(warning)
        if not len(file.notes):
            raise SurveyError("gama_no_measurements")
        stop_if_all_failed(run, file.notes, None, file.lines)
        scaling = Scaling.A_PRIORI if file.a_priori else Scaling.A_POSTERIORI
        options = Options(scaling, file.confidence, least_blunder(run, file.tolerance))
        adjustment = adjust(file.network, file.notes, options, run.step(0.5))
        for warning in adjustment.warnings:
            run.warn(warning)
        placed = np.where(np.isnan(adjustment.coordinates), file.network.coordinates, adjustment.coordinates)[:, :2]
        axes, to_map = _on_the_map(run, file, placed[np.isfinite(placed).all(axis=1)])
        require_conformal(axes, placed @ to_map, path.name)
        run.state_system(axes.name)
        view = NetworkView(adjustment, axes.system, None, file.mirrored, to_map, file.sigma_apr)
        layers = NetworkLayers(run, view, axes)

        def results() -> Features:
            columns = layers.measurements().columns
            return Features(
                {"row": np.arange(1, len(file.lines) + 1), "file_line": file.lines, **columns}, notes=file.notes
            )

        def protocol() -> list[Section]:
            return [
                *([Paragraph(file.description)] if file.description else []),
                *network_sections(view, axes.is_sjtsk),
            ]

        outputs = {**layers.outputs(), ADJUSTED: layers.points, RESULTS: results}
        return Outcome(file.notes, outputs, protocol, None, file.lines)


def _on_the_map(run: Run, file: GamaFile, yx: Points) -> tuple[Axes, Floats]:
    """S-JTSK is told by its numbers, since its files often name no axes. Anything else goes by the file's compass."""
    axes = axes_of_crs(run[CRS], "CRS")
    if axes.is_sjtsk and mostly_sjtsk(sjtsk.unmirrored(yx) - axes.offset):
        typical = np.median(yx, axis=0)
        return axes, np.diag(np.sign(typical))[:, np.argsort(np.abs(typical))]
    if axes.is_sjtsk:
        if len(yx):
            run.warn(problem("gama_outside_crs", crs=axes.name))
        axes = Axes(QgsCoordinateReferenceSystem())
    x_axis, y_axis = (np.array(_EAST_NORTH[letter], dtype=float) for letter in file.axes_xy)
    return axes, np.array([-y_axis if file.mirrored else y_axis, x_axis])
