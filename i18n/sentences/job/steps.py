"""The steps of a job."""

from ...catalog import _

SENTENCES = {
    "unknown_task": _("This version of Smernik has no task “{task}”. Update the plugin, or remove the step."),
    "step_without_points": _("The job has no points yet. Add a coordinate list, or a survey."),
    "step_without_map": _("The job has no cadastral map. Drop the office's export (VFK) on it."),
    "step_map_slovak": _("This is a Slovak job. Smernik makes plans and stake-outs on Czech maps only."),
    "step_without_rows": _("The step's table is empty. Type its rows, or read them from a file."),
    "too_many_cells": _("Line {line} has more values than the table has columns: “{text}”."),
    "no_rows_read": _("No rows were found in {name}."),
    "columns_not_read": _(
        "These columns of {name} are not read: {columns}. If one is needed, head it as in this table."
    ),
    "sheet_outdated": _("The sheet {name} is out of date, and could not be replaced. Do not use it. {reason}"),
    "differs_in_step": _("A later step puts it {apart:m} away, which is more than {limit:m}."),
    "check_distance_fails": _("Its check distance to point {other} differs by {diff:m}, which is more than {limit:m}."),
    "taped_figure_misfits": _("It does not fit the lengths that were taped from it. {cause}"),
    "transformation_in_doubt": _("The transformation is in doubt. {cause}"),
    "misfits_in_transformation": _("As a common point of a transformation, it misses by {miss:m}."),
    "corner_without_number": _("One of its corners is no point of the job. Give the division free numbers."),
    "doubted_later": _("A later step puts point {id} in doubt. {cause}"),
    "further_doubted": _("Further points in doubt: {ids}."),
    "step_numbers_taken": _("The job has a point {ids} already, so this step's point of that number is left out."),
    "step_without_terrain": _("Choose the terrain. If there is none, first add the step “Terrain and contours”."),
    "step_refers_to_nothing": _(
        "The step that it takes its parcels or its terrain from gives none: it has failed, is switched off, or does "
        "not come earlier."
    ),
}
