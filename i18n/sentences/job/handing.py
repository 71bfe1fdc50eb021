"""What an office would object to, and the way of a job's files to their folder."""

from ...catalog import _

SENTENCES = {
    "computation_unfinished": _("The computation was cancelled or broke off. Compute the job again."),
    "nothing_computed": _(
        "Nothing in the job could be computed. Add measurements or a step, or mend those that have failed."
    ),
    "survey_failed": _("The survey could not be computed."),
    "findings_open": _("Findings not mended: {count}."),
    "records_failed": _("Records that could not be used ({count}), by their lines: {places}."),
    "step_has_failed": _("Step {number} ({title}) has failed."),
    "step_has_warnings": _("Step {number} ({title}) has warnings."),
    "points_in_doubt": _("New points with a warning ({count}): {ids}."),
    "heights_in_doubt": _("Levelled heights that have a warning or have failed ({count}): {ids}."),
    "worse_than_code_3": _("New points of the map that do not reach quality code 3 ({count}): {ids}."),
    "points_unchecked": _("New points of the map with no check distance or second determination ({count}): {ids}."),
    "off_map_unknown": _("Numbers that are listed as not in the map, but are no new points: {ids}."),
    "no_survey_record": _(
        "For the cadastre's names and full numbers, give the unit's six-digit code and the record's number."
    ),
    "not_in_cadastres_system": _(
        "The job is not in the cadastre's S-JTSK, so it gets no full numbers and no map pairs."
    ),
    "no_full_number": _(
        "Points that cannot get a full number ({count}): {ids}. A detail point needs a number from 1 to 3999, and an "
        "auxiliary one from 4001 to 9999."
    ),
    "of_other_record": _("New points whose numbers belong to another survey record ({count}): {ids}."),
    "full_number_given": _("New points whose full numbers belong to given points already ({count}): {ids}."),
    "plan_of_other_record": _("The plan is of record {record} in the unit {unit}, and the job names another."),
    "plans_overlap": _("Several plans change or make the parcels {ids}. Each starts from the export: make them one."),
    "files_replaced": _("These files in the folder are replaced: {names}."),
    "stale_list": _(
        "The folder also has {name}, which is left as it is. If an earlier hand-in wrote it, do not send it: the "
        "list of new points is now in the protocol."
    ),
    "handed_in_by_other": _(
        "{name} in this folder was handed in from another job, {job}. Check the record's number, or choose another "
        "folder."
    ),
    "job_keeps_changing": _("{name} is being saved by another window. Try again when that has finished."),
    "holds_a_job": _("that file holds a job, which would be spoilt. Choose another name."),
    "not_a_folder": _("{name} is not a folder. Choose another place."),
    "file_in_use": _("{reason}. The file may be open in another program. Close it there, and try again."),
    "not_put_back": _("{reason} These earlier files could not be put back, and are kept here: {names}"),
    "files_left_over": _(
        "The folder also has {names} from earlier, which the job no longer gives. Check them before you send them."
    ),
    "building_not_recorded": _(
        "The new building on parcel {parcel} has no type of building, so the proposal has no record of it."
    ),
}
