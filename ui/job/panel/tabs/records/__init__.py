r"""The tabs in which records are corrected.

Start with `sheet_tab.SheetTab`, which shows a sheet of `ui.job.editing` in a table, and hands what is typed there to
the desk as corrections. Each other file names its sheet and its columns, as `known` does in a few lines. The search
field narrows a tab to the records of one point:

>>> from qgis.gui import QgsMapCanvas
>>> from smernik.algorithms.job.engine.computation import compute
>>> from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
>>> from smernik.ui.job.desk import Desk
>>> from smernik.ui.job.panel.highlight import Highlight
>>> from smernik.ui.job.panel.tabs.records.known import KnownTab
>>> known = JobFile("known.txt", LIST, b"1 748000 1104000\n2 748030 1104040\n")
>>> tab = KnownTab(Desk(iface=None), Highlight(QgsMapCanvas()))
>>> tab.show_job(compute(Contents(files=(known,))))
>>> tab.search.setText("2")
>>> [tab.points_of(record) for record in tab.view.rows.rows]
[['2']]
>>> tab.desk.dispose()
"""
