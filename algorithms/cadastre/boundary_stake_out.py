from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ...core.arrays import take, texts
from ...core.cadastre.staking.pegs import check_targets
from ...core.cadastre.staking.stake_out import Commission, StakeOut, check_lengths, stations_of, touched_parcels
from ...core.job.points import Contribution
from ...core.problems import SurveyError
from ...i18n import _, tr
from ...layers.axes import usual_sjtsk
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report import Paragraph, Protocol, Section
from ...report.cadastre.stake_out import stake_out_paper
from ...report.fields import common as fields
from ...report.particulars import parse_particulars
from ...report.protocols.office import boundary_stake_out as sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep
from ..frame.common import LIMITS, REPORT_HEADER
from ..frame.parameters import Text
from ..frame.run import Run
from ..frame.writing.outputs import AS_POINTS, LayerOutput
from ..frame.writing.papers import PaperOutput
from .geometric_plan import RECORD
from .parts import staking_inputs as inputs
from .parts.map_input import MAP
from .parts.staking_inputs import POINTS, REF, STAKED, STATION, TARGET_IDS

CLIENT = Text("CLIENT", _("Client, with the address"))
MARKING = Text("MARKING", _("Marking of the points"))
SOURCES = Text("SOURCES", _("Further sources, such as the original surveys"), advanced=True)
METHODS = Text("METHODS", _("Description of the work"), advanced=True)

OUTPUT = LayerOutput("OUTPUT", _("Staked points"), AS_POINTS, (*sections.DEVIATIONS, *fields.VERDICT))
SKETCH = PaperOutput("SKETCH", _("Stake-out sketch with its protocol"), part="vytyc", opening=_("Open the sketch"))


class BoundaryStakeOut(Algorithm):
    key = "boundary_stake_out"
    title = _("Stake-out of a boundary")
    family = Group.OFFICE
    keywords = _("stake out, boundary, cadastre, VFK, peg, sketch, protocol, owners")
    explanation = (
        _("Checks the pegs of a boundary against the Czech cadastral map, and makes the sketch and the protocol."),
        _(
            "Each peg is held to the limit of its point's quality code. A point with no measured peg gets a warning. "
            "A peg with another number is found by its place, if no other lies near."
        ),
        _(
            "The sketch shows the sightings from the station that you give. In a job it shows those from which the "
            "pegs were measured. Owners are never read, so their table is left blank."
        ),
    )
    takes = (MAP, TARGET_IDS, STAKED, RECORD, CLIENT, MARKING, SOURCES, METHODS, POINTS, STATION, REF, LIMITS)
    gives = (OUTPUT, SKETCH)
    as_step = AsStep(
        POINTS, map=MAP, pegs=STAKED, plain=(SOURCES.name, METHODS.name), particulars={RECORD.name: "record"}
    )

    def compute(self, run: Run) -> Outcome:
        staked, axes = _staked(run), usual_sjtsk()
        run.state_system(axes.name)
        for finding in staked.pegs.findings:
            run.warn(finding)

        def protocol() -> list[Section]:
            opening = [Paragraph(objection, warning=True)] if (objection := sections.objection(staked)) else []
            # A job's protocol is one of computations. The form to be signed is in its sketch.
            form = [] if run.held else sections.form_sections(staked, parse_particulars(run[REPORT_HEADER]))
            return [*opening, *form, *sections.check_sections(staked, run[LIMITS])]

        places = shapes.points(axes, take(staked.points.yx, staked.targets))
        stations = texts([station.point.number for station in staked.stations])
        return Outcome(
            staked.notes,
            {OUTPUT: lambda: Features(sections.deviation_columns(staked), places, staked.notes)},
            protocol,
            staked.names,
            for_job=lambda: Contribution(used=np.r_[staked.numbers[staked.rows], stations]),
            papers={SKETCH.part: partial(stake_out_paper, staked)},
        )

    def protocol(self, run: Run, outcome: Outcome) -> Protocol:
        return replace(super().protocol(run, outcome), title=tr(sections.TITLE))


def _staked(run: Run) -> StakeOut:
    export, limits = run[MAP], run[LIMITS]
    points = inputs.map_points(export)
    targets, numbers, notes = inputs.read_targets(run, points)
    measured = inputs.read_measured(run, points)
    pegs = check_targets(targets, points, measured, limits, notes)
    lengths = check_lengths(export.map, points, targets, pegs, limits, notes)
    parcels, lacks_neighbour = touched_parcels(export.map, np.where(targets < 0, "", numbers), notes)
    if run[STATION]:
        stations = [inputs.typed_station(run, points, targets, notes)]
    elif run[REF]:
        raise SurveyError("reference_without_station", ref=REF.name, station=STATION.name)
    else:
        stations = stations_of(pegs, measured.orientations, inputs.known_points(run))
    if run.held:
        inputs.inherit_doubts(run, numbers, notes)
    record, file = run[RECORD], export.file
    said = (run[each] for each in (CLIENT, SOURCES, METHODS, MARKING))
    valid_at = file.text(file.header.get("PLATNOST", "")).partition(";")[0]
    commission = Commission(file.name, valid_at, "" if record is None else f"{record:g}", *said)
    return StakeOut(
        export.map, points, targets, numbers, pegs, notes, lengths, stations, parcels, lacks_neighbour, commission
    )
