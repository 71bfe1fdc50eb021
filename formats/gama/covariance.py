"""The band matrices of a file, split into independent blocks. Only their non-zero numbers are kept."""

from __future__ import annotations

import re

import numpy as np

from ...core.arrays import Floats, Groups, Indices, spans
from ...core.network.model import Correlated
from ...core.problems import SurveyError
from .values import Attributes, numbers, shown

LARGEST_BLOCK = 2000
MOST_ENTRIES = 10 * LARGEST_BLOCK**2
"""Of all blocks together. A narrow band is short in the file, but a full square in memory."""
_BATCH = 100_000
_PIECE = re.compile(r".{1,500000}\S*", re.DOTALL)


class Covariances:
    def __init__(self) -> None:
        self._matrices: list[tuple[int, int, int, int, int]] = []
        """First row, dimension, band, line, and how many numbers came before."""
        self._pending: list[str] = []
        self._converted = 0
        self._positions: list[Indices] = []
        self._values: list[Floats] = []

    def add(self, attributes: Attributes, text: str, rows: range, line: int) -> None:
        dim, band = (_whole(attributes, name, line) for name in ("dim", "band"))
        if dim != len(rows):
            raise SurveyError("gama_cov_dimension", line=line, dim=dim, count=len(rows))
        band = max(0, min(band, dim - 1))
        before = self._converted + len(self._pending)
        self._matrices.append((rows.start, dim, band, line, before))
        for piece in _PIECE.finditer(text):
            self._pending += piece[0].split()
            if len(self._pending) > _BATCH:
                self._convert()
        count, needed = self._converted + len(self._pending) - before, dim * (band + 1) - band * (band + 1) // 2
        if count != needed:
            raise SurveyError("gama_cov_count", line=line, count=count, needed=needed)

    def split(self, unit: Floats) -> tuple[Floats, list[Correlated]]:
        """Each row's sigma, NaN outside the matrices, and the blocks. A negative `unit` turns a row's sign."""
        sigma = np.full(len(unit), np.nan)
        if not self._matrices:
            return sigma, []
        self._convert()
        first, dim, band, line, _ = np.array(self._matrices, dtype=np.intp).T
        covered = spans(first, dim)
        lines = np.zeros(len(unit), dtype=np.intp)
        lines[covered] = np.repeat(line, dim)
        widths = np.minimum(np.repeat(band + 1, dim), np.repeat(first + dim, dim) - covered)
        starts = np.cumsum(widths) - widths
        positions = np.concatenate(self._positions)
        within = np.searchsorted(starts, positions, side="right") - 1
        row = covered[within]
        column = row + positions - starts[within]
        values = np.concatenate(self._values) * (unit[row] * unit[column])
        variance = np.zeros(len(unit))
        variance[row[row == column]] = values[row == column]
        if (variance[covered] <= 0).any():
            raise SurveyError("gama_cov_not_positive", line=int(lines[covered][variance[covered] <= 0][0]))
        sigma[covered] = np.sqrt(variance[covered])
        return sigma, _blocks(row, column, values, lines)

    def _convert(self) -> None:
        values = numbers(self._pending)
        if np.isnan(values).any():
            bad = int(np.isnan(values).argmax())
            line = max(line for *_, line, before in self._matrices if before <= self._converted + bad)
            raise SurveyError("gama_cov_bad_number", line=line, value=shown(self._pending[bad]))
        kept = np.flatnonzero(values)
        self._positions.append(kept + self._converted)
        self._values.append(values[kept])
        self._converted += len(values)
        self._pending = []


def _whole(attributes: Attributes, name: str, line: int) -> int:
    if name not in attributes:
        raise SurveyError("gama_missing_attribute", line=line, name=name)
    if not re.fullmatch(r"\s*\+?\d{1,18}\s*", attributes[name], re.ASCII):
        raise SurveyError("gama_not_a_count", line=line, name=name, value=shown(attributes[name]))
    return int(attributes[name])


def first_linked(row: Indices, column: Indices, count: int) -> Indices:
    """For each row, the first one that a chain of entries ties it to."""
    first = np.arange(count)
    while (apart := first[row] != first[column]).any():
        row, column = first[row[apart]], first[column[apart]]
        np.minimum.at(first, np.maximum(row, column), np.minimum(row, column))
        while (first[first] != first).any():
            first = first[first]
    return first


def _blocks(row: Indices, column: Indices, values: Floats, lines: Indices) -> list[Correlated]:
    first = first_linked(row, column, len(lines))
    groups = Groups(first, len(lines))
    sizes = groups.sizes
    if sizes.max(initial=0) > LARGEST_BLOCK:
        line, size = int(lines[sizes.argmax()]), int(sizes.max())
        raise SurveyError("gama_cov_too_large", line=line, size=size, limit=LARGEST_BLOCK)
    if (sizes[sizes > 1] ** 2).sum() > MOST_ENTRIES:
        raise SurveyError("gama_cov_too_many", limit=MOST_ENTRIES // 1_000_000)
    place = np.empty(len(lines), dtype=np.intp)
    place[groups.order] = np.arange(len(lines)) - np.repeat(groups.starts, sizes)
    entries = Groups(first[row], len(lines))
    blocks: dict[int, Correlated] = {}
    for size in np.unique(sizes[sizes > 1]):
        heads = np.flatnonzero(sizes == size)
        own, block = entries.members(heads), np.repeat(np.arange(len(heads)), entries.sizes[heads])
        matrices = np.zeros((len(heads), size, size))
        i, j = place[row[own]], place[column[own]]
        matrices[block, i, j] = matrices[block, j, i] = values[own]
        if not _positive_definite(matrices):
            bad = next(head for head, matrix in zip(heads, matrices) if not _positive_definite(matrix))
            raise SurveyError("gama_cov_not_positive", line=int(lines[bad]))
        blocks.update(zip(heads.tolist(), map(Correlated, groups.members(heads).reshape(-1, size), matrices)))
    return [blocks[head] for head in sorted(blocks)]


def _positive_definite(matrices: Floats) -> bool:
    try:
        factors = np.linalg.cholesky(matrices)
    except np.linalg.LinAlgError:
        return False
    # Rounding can leave a singular matrix with a tiny positive pivot.
    pivots, variances = (np.diagonal(each, axis1=-2, axis2=-1) for each in (factors, matrices))
    return bool((pivots**2 > 1e-14 * variances).all())
