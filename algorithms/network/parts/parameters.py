"""What the algorithms that adjust a network are told."""

from __future__ import annotations

import math

from ....core.fieldwork.control.networks import Datum
from ....core.network.adjustment import Options
from ....core.network.statistics import Scaling
from ....i18n import _
from ...frame.parameters import Choice, Number, OptionalNumber, Switch
from ...frame.run import Run

GAMA_FILES = _("Gama files (*.gkf *.xml);;All files (*)")
DATUM = Choice(
    "DATUM",
    _("Datum"),
    {
        _("fixed: the known points stay"): Datum.FIXED,
        _("constrained: a free network, laid on the known points"): Datum.CONSTRAINED,
        _("free: all points alike"): Datum.FREE,
    },
    advanced=True,
)
HEIGHTS = Switch("HEIGHTS", _("Adjust heights too"), True)
BLUNDER_SEARCH = Switch("BLUNDER_SEARCH", _("Search for blunders, and leave them out"))
SIGMA_CENTRING = Number("SIGMA_CENTRING", _("Standard deviation of centring (mm)"), 0, 0, advanced=True, decimals=2)
M0_USED = Choice(
    "M0_USED",
    _("m0 in the deviations"),
    {_("the larger"): Scaling.LARGER, _("a posteriori"): Scaling.A_POSTERIORI, _("a priori"): Scaling.A_PRIORI},
    advanced=True,
)
CONFIDENCE = Number("CONFIDENCE", _("Confidence of the tests"), 0.95, 0.5, 0.9999, advanced=True)
ELLIPSE_SCALE = OptionalNumber(
    "ELLIPSE_SCALE", _("Enlargement of the ellipses (empty: automatic)"), None, 1, advanced=True, decimals=0
)
STATISTICS_HELP = _(
    "Each measurement gets its residual, redundancy number, standardised residual and minimal detectable error. "
    "The search for blunders leaves out the worst measurement, one at a time, and lists each. Points that the data do "
    "not determine are named, and the rest is adjusted. No approximate coordinates are needed."
)


def least_blunder(run: Run, otherwise: float = math.inf) -> float:
    return 0.0 if run[BLUNDER_SEARCH] else otherwise


def read_options(run: Run, leave_out_from: float, mean_error_limit: float) -> Options:
    return Options(run[M0_USED], run[CONFIDENCE], leave_out_from, 0.0, mean_error_limit)
