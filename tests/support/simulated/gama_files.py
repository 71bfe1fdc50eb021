"""Simulated networks as gama-local files. They are written here, so that the reader is not held against our writer."""

from dataclasses import replace

import numpy as np
from smernik.core.network.model import CONSTRAINED, FIXED, FREE
from smernik.core.network.model import Measured as M
from support.simulated.dense_adjustment import ANGULAR, grid, simulated

_TAGS = {
    M.DIRECTION: "direction",
    M.ANGLE: "angle",
    M.DISTANCE: "distance",
    M.SLOPE_DISTANCE: "s-distance",
    M.ZENITH: "z-angle",
    M.HEIGHT_DIFFERENCE: "dh",
}
_GON = np.pi / 200


def _free(network):
    return replace(network, roles=np.where(network.roles == FREE, CONSTRAINED, network.roles))


MADE_UP = {
    "plane": simulated(*grid(3), fixed=(0, 8)),
    "angles": simulated(*grid(3, (M.ANGLE, M.DISTANCE)), fixed=(0, 1)),
    "spatial": simulated(*grid(3, (M.DIRECTION, M.SLOPE_DISTANCE, M.ZENITH)), fixed=(0, 8)),
    "levelled": simulated(*grid(3, (M.HEIGHT_DIFFERENCE,)), fixed=(0,)),
    "free": _free(simulated(*grid(3))),
    "no redundancy": simulated([(0, 0), (90, 10), (40, 70)], [(M.DISTANCE, 0, 2), (M.DISTANCE, 1, 2)], fixed=(0, 1)),
}


def as_gama_file(network):
    """Values are in gon and metres, and their deviations in cc and millimetres."""
    lines = ['<gama-local><network axes-xy="sw"><parameters sigma-apr="1"/><points-observations>']
    for name, place, (plane, height) in zip(network.ids, network.coordinates, network.roles):
        given = " ".join(f'{axis}="{value:.8f}"' for axis, value in zip("yxz", place) if np.isfinite(value))
        axes, role = "xy" * bool(plane) + "z" * bool(height), max(plane, height)
        held = f'fix="{axes}"' if role == FIXED else f'adj="{axes.upper() if role == CONSTRAINED else axes}"'
        lines.append(f'<point id="{name}" {given} {held}/>')
    measured = network.measurements
    group = "height-differences" if M.HEIGHT_DIFFERENCE in measured.kind else "obs"
    for station, name in enumerate(network.ids):
        if rows := np.flatnonzero(measured.station == station).tolist():
            opening = f'<obs from="{name}">' if group == "obs" else f"<{group}>"
            lines += [opening, *(_measurement(network, row) for row in rows), f"</{group}>"]
    return "\n".join([*lines, "</points-observations></network></gama-local>"]).encode()


def _measurement(network, row):
    measured, ids = network.measurements, network.ids
    kind, target = measured.kind[row], ids[measured.target[row]]
    ends = f'bs="{ids[measured.back[row]]}" fs="{target}"' if kind == M.ANGLE else f'to="{target}"'
    if kind == M.HEIGHT_DIFFERENCE:
        ends += f' from="{ids[measured.station[row]]}"'
    if measured.lift[row]:
        ends += f' from_dh="{1.5 + measured.lift[row]:.8f}" to_dh="1.5"'
    unit, small_unit = (_GON, _GON / 10_000) if kind in ANGULAR else (1, 0.001)
    value, deviation = measured.value[row] / unit, measured.sigma[row] / small_unit
    return f'<{_TAGS[kind]} {ends} val="{value:.8f}" stdev="{deviation:.8f}"/>'
