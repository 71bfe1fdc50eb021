r"""The widgets of the job panel.

Start with `dock.JobDock`, which hands each computation to `widgets.JobPanel`, and that to the `findings` and the
`tabs`. No widget changes a job itself: it gives new contents or corrections to the desk. Typing into one of the
`tables` of records only emits a correction, here of the point 2 by 1 m:

>>> import numpy as np
>>> from smernik.algorithms.job.engine.computation import compute
>>> from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
>>> from smernik.report.fields.common import Y
>>> from smernik.ui.job.editing import KnownSheet
>>> from smernik.ui.job.panel.tables import SheetModel
>>> known = JobFile("known.txt", LIST, b"1 748000 1104000\n2 748030 1104040\n")
>>> model, corrections = SheetModel([Y], optional=[]), []
>>> model.show_rows(KnownSheet(compute(Contents(files=(known,))), ()), np.arange(2))
>>> _ = model.corrected.connect(corrections.extend)
>>> _ = model.setData(model.index(1, 0), "748031")
>>> [(each.point, each.column, float(each.old), float(each.new)) for each in corrections]
[('2', 'y', 748030.0, 748031.0)]
"""
