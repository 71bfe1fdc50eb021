"""What becomes of the motions that no measurement sees: constrained points settle them, or they stay loose."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Indices, Mask, Matrices
from .normals import Normals

SHIFT, ROTATION, SCALE, HEIGHT_SHIFT, TILT = "shift", "rotation", "scale", "height", "tilt"
_STILL = 1e-6
"""Of a motion's greatest displacement. A coordinate that moves less takes no part in it."""


class Datum:
    """Of all least-squares solutions, the one in which the `constrained` coordinates, a mask (n, 3), move least."""

    def __init__(self, normals: Normals, constrained: Mask) -> None:
        self._normals, of_point = normals, normals.design.of_point
        self._held = of_point[constrained]
        self._constrained = constrained
        self.settled = self.loose = null = normals.null
        self._gauge = np.zeros((0, len(self._held)))
        if null.shape[1]:
            null = null @ np.linalg.inv(np.linalg.qr(null[of_point.ravel()], mode="r"))
            # The rows of zeros make the decomposition complete when few coordinates are constrained.
            on_held, sizes, mixes = np.linalg.svd(np.vstack([null[self._held], 0 * null[: null.shape[1]]]), False)
            is_held = sizes > _STILL
            self.settled, self.loose = null @ mixes[is_held].T / sizes[is_held], null @ mixes[~is_held].T
            self._gauge = on_held[: len(self._held), is_held].T

    def step(self, free_step: Floats, moved: Floats) -> Floats:
        """`moved` is how far the coordinates are from their given values before the step."""
        return free_step - self.settled @ (self._gauge @ (free_step[self._held] + moved[self._constrained]))

    def covariances(self, *unknowns: Indices) -> list[Matrices]:
        """As `Normals.covariances`, after the S-transformation into this datum."""
        blocks = [self._normals.covariances(own) for own in unknowns]
        if self.settled.shape[1]:
            right = np.zeros_like(self.settled)
            right[self._held] = self._gauge.T
            partner = self._normals.solve(right)
            partner -= self.settled @ (right.T @ partner) / 2
            for block, own in zip(blocks, unknowns):
                block -= np.einsum("nik,njk->nij", self.settled[own], partner[own])
                block -= np.einsum("nik,njk->nij", partner[own], self.settled[own])
        return blocks

    def undetermined(self) -> Mask:
        """(n, 3)."""
        size = np.abs(self.loose[self._normals.design.of_point])
        return (size > _STILL * size.max(axis=(0, 1), initial=0)).any(axis=2)

    def whole_motions(self, motions: Floats, coordinates: Floats) -> tuple[list[str], int]:
        """The names of the motions of the whole network that are among `motions`, and how many of them they are."""
        of_point = self._normals.design.of_point
        unknown = of_point < self._normals.design.count
        if not motions.shape[1]:
            return [], 0
        place = np.where(np.isfinite(coordinates) & unknown.any(axis=1, keepdims=True), coordinates, np.nan)
        given = np.isfinite(place)
        y, x, z = np.nan_to_num(place - np.nansum(place, axis=0) / np.maximum(given.sum(axis=0), 1)).T
        one, nil = np.ones(len(y)), np.zeros(len(y))
        candidates = (
            (SHIFT, (one, nil, nil)),
            (SHIFT, (nil, one, nil)),
            (HEIGHT_SHIFT, (nil, nil, one)),
            (ROTATION, (x, -y, nil)),
            (SCALE, (y, x, nil)),
            (SCALE, (nil, nil, z)),
            (TILT, (z, nil, -y)),
            (TILT, (nil, z, -x)),
        )
        basis = np.linalg.qr(motions[of_point[unknown]])[0]
        names, span, found = [], np.zeros((int(unknown.sum()), 0)), 0
        for name, motion in candidates:
            whole = np.column_stack(motion)[unknown]
            new = whole - span @ (span.T @ whole)
            if np.linalg.norm(new) > _STILL * np.linalg.norm(whole):
                span = np.column_stack([span, new / np.linalg.norm(new)])
                shared = int((np.linalg.svd(span - basis @ (basis.T @ span), compute_uv=False) < _STILL).sum())
                names += [name] if shared > found else []
                found = shared
        return list(dict.fromkeys(names)), found
