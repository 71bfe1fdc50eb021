r"""The exchange format of the Czech cadastre (VFK): its map points, its parcels, and a plan's proposal of change.

Start with `blocks.read_vfk`, which keeps only the blocks that are asked for. `points` and `parcels` read theirs from
it, and `export.read_export` makes the whole cadastral map that a plan needs. `proposal.write_proposal` writes the
plan's change for the office. Here point 447 of survey record 46 in the unit 789160 gets its full number:

>>> from pathlib import Path
>>> from tempfile import TemporaryDirectory
>>> from smernik.formats.vfk.blocks import read_vfk
>>> from smernik.formats.vfk.points import POINT_BLOCKS, read_points
>>> block = "&BSOBR;ID N30;KATUZE_KOD N6;CISLO_ZPMZ N5;CISLO_BODU N12;SOURADNICE_Y N10.2;SOURADNICE_X N10.2"
>>> with TemporaryDirectory() as folder:
...     path = Path(folder, "map.vfk")
...     _ = path.write_text(f'&HVERZE;"6.0"\n{block}\n&DSOBR;1;789160;46;447;748000.00;1104000.00\n&K\n')
...     points = read_points(read_vfk(path, POINT_BLOCKS))
>>> points.listing.ids.tolist(), points.map_yx.tolist()
(['789160000460447'], [[748000.0, 1104000.0]])
"""
