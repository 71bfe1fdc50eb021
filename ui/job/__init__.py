"""The job in QGIS's window: how it is opened, edited, and shown on the map.

Start with `desk.Desk`, which holds the one `open_job.OpenJob`. That saves every edit at once and computes it in the
background, after which `map_group` and the `panel` show the result. A dropped file goes through `files.job_file`, which
tells a field book (`records`), a list and a rover's file apart by their contents:

>>> from pathlib import Path
>>> import smernik
>>> from qgis.core import QgsCoordinateReferenceSystem
>>> from smernik.ui.job.files import job_file
>>> village, crs = Path(smernik.__file__).parent / "examples/village", QgsCoordinateReferenceSystem("EPSG:5514")
>>> [job_file(village / name, crs).kind for name in ("village.zap", "known_points.txt", "control_rover.csv")]
['records', 'list', 'rover']
"""
