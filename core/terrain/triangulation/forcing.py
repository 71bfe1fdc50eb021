"""Forces sides into a mesh: the triangles that one crosses are made anew on either hand of it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...arrays import Indices
from ...files import Progress
from .mesh import Mesh, following

_BETWEEN_LOOKS = 200


def force(mesh: Mesh, sides: Indices, progress: Progress) -> None:
    """`sides` is (n, 2). None may cross another, or run through a point."""
    size = len(mesh.y)
    is_end = np.zeros(size, dtype=bool)
    is_end[sides] = True
    from_ends = np.flatnonzero(is_end[mesh.starts])
    present = mesh.starts[from_ends] * size + mesh.starts[following(from_ends)]
    # A present one stays, since no other crosses it.
    is_missing, forcing = ~np.isin(sides[:, 0] * size + sides[:, 1], present), _Forcing(mesh)
    # Taken in their order along a line, each could cross all the triangles that the one before has made.
    missing = np.random.RandomState(0).permutation(sides[is_missing]).tolist()
    for done, (start, end) in enumerate(missing):
        if done % _BETWEEN_LOOKS == 0:
            progress(done / len(missing))
        forcing.force(start, end)


def hull_of(mesh: Mesh) -> Indices:
    """Returns the sides of the convex hull. Each of its points has a side to the frame, so only those are tried."""
    to_frame = np.flatnonzero(mesh.starts >= mesh.count)
    near = np.unique(mesh.starts[following(to_frame)])
    near = near[near < mesh.count]
    ordered, turn, sides = (
        near[np.lexsort((mesh.x[near], mesh.y[near]))].tolist(),
        _Forcing(mesh).turn,
        list[tuple[int, int]](),
    )
    for points in (ordered, ordered[::-1]):
        chain: list[int] = []
        for point in points:
            while len(chain) > 1 and turn(chain[-2], chain[-1], point) < 0:
                chain.pop()
            chain.append(point)
        sides += zip(chain, chain[1:])
    return np.array(sides, dtype=np.intp).reshape(-1, 2)


def _next(side: int) -> int:
    return side - 2 if side % 3 == 2 else side + 1


class _Forcing:
    """It goes side by side, so it reads the arrays as plain numbers."""

    def __init__(self, mesh: Mesh) -> None:
        self.y, self.x, self.starts, self.twins, self.side_of = (
            each.data for each in (mesh.y, mesh.x, mesh.starts, mesh.twins, mesh.side_of)
        )

    def turn(self, a: int, b: int, c: int) -> int:
        y, x = self.y, self.x
        return (y[b] - y[a]) * (x[c] - x[a]) - (x[b] - x[a]) * (y[c] - y[a])

    def force(self, start: int, end: int) -> None:
        starts, twins = self.starts, self.twins
        side = self.side_of[start]
        while True:
            right, left = starts[_next(side)], starts[_next(_next(side))]
            if end in (right, left):
                return
            if self.turn(start, right, end) > 0 > self.turn(start, left, end):
                break
            side = twins[_next(_next(side))]
        crossed, triangles, rights, lefts = _next(side), [side // 3], [start, right], [start, left]
        while True:
            side = twins[crossed]
            triangles.append(side // 3)
            if (corner := starts[_next(_next(side))]) == end:
                break
            is_left = self.turn(start, end, corner) > 0
            (lefts if is_left else rights).append(corner)
            crossed = _next(side) if is_left else _next(_next(side))
        self._replace(triangles, [*self._filling([*rights, end]), *self._filling([end, *lefts[::-1]])])

    def _filling(self, chain: list[int]) -> Iterator[tuple[int, int, int]]:
        """Yields the Delaunay triangles between a chain and the side that closes it."""
        y, x, spans = self.y, self.x, [(0, len(chain) - 1)]
        while spans:
            first, last = spans.pop()
            a, b, best, best_dot, best_turn = chain[first], chain[last], first + 1, 1, 0
            for place in range(first + 1, last):
                # The corner that sees the side under the widest angle has the least cotangent.
                c = chain[place]
                ay, ax, by, bx = y[a] - y[c], x[a] - x[c], y[b] - y[c], x[b] - x[c]
                dot, turn = ay * by + ax * bx, by * ax - bx * ay
                if turn > 0 and dot * best_turn < best_dot * turn:
                    best, best_dot, best_turn = place, dot, turn
            yield a, chain[best], b
            spans += [span for span in ((first, best), (best, last)) if span[1] - span[0] > 1]

    def _replace(self, triangles: list[int], corners: list[tuple[int, int, int]]) -> None:
        starts, twins, within = self.starts, self.twins, set(triangles)
        old = (side for triangle in triangles for side in range(3 * triangle, 3 * triangle + 3))
        unjoined = {(starts[_next(side)], starts[side]): twins[side] for side in old if twins[side] // 3 not in within}
        for triangle, (a, b, c) in zip(triangles, corners):
            for side, ends in enumerate(((a, b), (b, c), (c, a)), 3 * triangle):
                starts[side], self.side_of[ends[0]] = ends[0], side
                twins[side] = twin = unjoined.pop(ends[::-1], -2)
                if twin >= 0:
                    twins[twin] = side
                elif twin == -2:
                    unjoined[ends] = side
