"""What the algorithms that adjust a network are built from.

`parameters` declares what the user can set, and `from_table` reads the settings and the levelling of an observation
table's network. `outputs.NetworkLayers` turns the finished adjustment into layers. Standard deviations are typed in
millimetres, and reach the core in metres:

>>> from pathlib import Path
>>> import smernik
>>> from smernik.algorithms.job.calculator.known import new_run
>>> from smernik.algorithms.network.adjust_network import AdjustNetwork
>>> from smernik.algorithms.network.parts.from_table import read_network_settings
>>> known = str(Path(smernik.__file__).parent / "examples/village/known_points.txt")
>>> run = new_run(AdjustNetwork().relabelled(), {"POINTS": known, "SIGMA_CENTRING": 2})
>>> read_network_settings(run, levelling=None).centring
0.002
"""
