r"""The tabs of the job panel, one in each file.

Start with `tab.Tab`, whose `show_job` is called after every edit and computation. The panel's `widgets` lists all the
tabs, and `tab.Tabs` keeps those with nothing to show out of the bar. Here the tab of heights shows a point that was
levelled 0.5 m above a benchmark at 400 m:

>>> from qgis.gui import QgsMapCanvas
>>> from smernik.algorithms.job.engine.computation import compute
>>> from smernik.algorithms.job.stored.contents import BOOK, LIST, Contents, JobFile
>>> from smernik.ui.job.desk import Desk
>>> from smernik.ui.job.panel.highlight import Highlight
>>> from smernik.ui.job.panel.tabs.heights import HeightsTab
>>> known = JobFile("known.txt", LIST, b"1 748000.00 1104000.00 400.00\n")
>>> book = JobFile("line.csv", BOOK, b"point,back,fore,length\n1,1.5,,\n2,,1.0,50\n")
>>> tab = HeightsTab(Desk(iface=None), Highlight(QgsMapCanvas()))
>>> tab.show_job(compute(Contents(files=(known, book))))
>>> tab.list.topLevelItem(0).text(0), tab.list.topLevelItem(0).text(1)
('2', '400.5000')
>>> tab.desk.dispose()
"""
