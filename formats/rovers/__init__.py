r"""The files of GNSS rovers.

Start with `detect.read_rover_file`, which tells the format from the content and hands the file to `jobxml`, `rw5` or
`table`. Each gives an `occupations.RoverFile` with a row for each occupation, in metres and radians, and with its
`times` in seconds. This occupation of point 1 lasted half a minute:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> from smernik.formats.rovers.detect import read_rover_file
>>> with TemporaryDirectory() as folder:
...     path = Path(folder, "rover.csv")
...     _ = path.write_text("id,lat,lon,h,start,end\n1,50,15,300,2026-05-04 10:00:00,2026-05-04 10:00:30\n")
...     columns = read_rover_file(path).columns
>>> columns["id"].tolist(), columns["h"].tolist(), (columns["end"] - columns["start"]).tolist()
(['1'], [300.0], [30.0])
"""
