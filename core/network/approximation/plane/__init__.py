"""Approximate positions in the plane, as complex numbers x + iy in metres.

Start with `frame.Frame`, which grows point by point: `single.locate` puts each where most of its `loci` agree, and
`mirrors` decides between two solutions. Where no point can start alone, `parts` are solved in frames of their own, and
`fitting` carries them onto the placed points. Here three corners of a rectangle of 40 by 30 m give the fourth:

>>> from smernik.core.network.approximation.plane.loci import Loci
>>> from smernik.core.network.approximation.plane.single import locate
>>> distances = {0j: 50.0, 30j: 40.0, 40 + 0j: 30.0}
>>> rings = [(centre, radius, 0.01, 1.0, point) for point, (centre, radius) in enumerate(distances.items())]
>>> position = locate(Loci(rays=[], rings=rings, fans=[]), roughness=0.0).position
>>> round(position.real, 3), round(position.imag, 3)
(40.0, 30.0)
"""
