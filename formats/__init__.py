r"""Files in, core objects out, and back. No QGIS.

Start with `survey_file.read_survey_file`. It takes any file from the field, through the readers in `fieldbooks`,
`rovers` and `levels`. `tables` reads every table, `coordinates` writes coordinate lists, `gama` reads and writes
networks, and `vfk` reads the Czech cadastre's exchange format. Results are in metres and radians, as for this sighting
of 25.5 m from a Czech spreadsheet:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> from smernik.formats.survey_file import read_survey_file
>>> with TemporaryDirectory() as folder:
...     path = Path(folder, "day.csv")
...     _ = path.write_text("Stanovisko;Cíl;Směr;Vodorovná délka\n501;1;200;25,5\n", encoding="cp1250")
...     sightings = read_survey_file(path).book.observations
>>> sightings.target.tolist(), sightings.direction.round(4).tolist(), sightings.distance.tolist()
(['1'], [3.1416], [25.5])
"""
