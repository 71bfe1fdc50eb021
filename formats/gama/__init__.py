"""The XML input of GNU Gama's gama-local.

Start with `reader.read_gama`, which has `document` walk the elements and turns what it collects into a network in
metres and radians. `writer.write_gama` goes the other way, after `sets` has sorted the measurements as the format wants
them. The file has this distance in metres and its standard deviation in millimetres:

>>> from smernik.formats.gama.reader import read_gama
>>> gama = read_gama(b'''<gama-local><network><points-observations>
...     <point id="501" y="100" x="100" fix="xy"/> <point id="1" y="130" x="140" adj="xy"/>
...     <obs from="501"><distance to="1" val="50" stdev="3"/></obs>
... </points-observations></network></gama-local>''')
>>> gama.network.measurements.value.tolist(), gama.network.measurements.sigma.round(3).tolist()
([50.0], [0.003])
"""
