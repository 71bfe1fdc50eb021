"""The list of a job's steps, and the editor of one.

Start with `tab.StepsTab`, which lists the steps and opens one in `editor.StepEditor`. The editor is built from the
algorithm's `as_step`, and computes the step while its rows are typed into the `typed_table`. That table always ends in
an empty row, and proposes the next number for it:

>>> from smernik.algorithms.classical.polar_point import PolarPoint
>>> from smernik.algorithms.job.calculator.numbering import Numbering
>>> from smernik.ui.job.panel.steps.typed_table import TypedModel
>>> rows = [{"station": "4001", "target": "17", "bearing": "100", "distance": "20"}]
>>> model = TypedModel(PolarPoint.as_step, rows, Numbering())
>>> model.rowCount(), model.proposed_number()
(2, '18')
"""
