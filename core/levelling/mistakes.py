"""What explains the closures that fail: one section, or one known height."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .closures import Closure

Suspect = tuple[bool, int]
"""Whether it is a known point, and its number among the places or else among the sections."""


@dataclass(frozen=True)
class Mistake:
    failed: list[Closure]
    suspects: dict[Suspect, float]
    """Each that alone would explain them all, with what must be added to it. Empty if none does."""

    @property
    def is_found(self) -> bool:
        return len(self.suspects) == 1

    @property
    def in_doubt(self) -> set[Suspect]:
        return set(self.suspects) or {part for closure in self.failed for part in _parts(closure)}


def _parts(closure: Closure) -> dict[Suspect, int]:
    """With the sense in which each takes from the misclosure."""
    of_sections = {(False, number): sense for number, sense in closure.senses.items()}
    return of_sections | {(True, number): sense for number, sense in closure.ends.items()}


def mistakes_in(closures: Sequence[Closure]) -> list[Mistake]:
    """Failed closures that share a section or a known point are taken to have one cause, if one fits."""
    holding: dict[Suspect, list[tuple[Closure, int]]] = {}
    for closure in closures:
        for part, sense in _parts(closure).items():
            holding.setdefault(part, []).append((closure, sense))
    sizes = {
        part: size
        for part in {p for each in closures if each.fails() for p in _parts(each)}
        if (size := _size(holding[part])) is not None
    }
    waiting, mistakes = [closure for closure in closures if closure.fails()], []
    while waiting:
        first = waiting[0]
        explained = {
            part: [each for each, _sense in holding[part] if each.fails()] for part in _parts(first) if part in sizes
        }
        most = max(explained.values(), key=len, default=[first])
        suspects = {part: sizes[part] for part, own in explained.items() if len(own) == len(most)}
        mistakes.append(Mistake(most, suspects))
        done = set(map(id, most))
        waiting = [closure for closure in waiting if id(closure) not in done]
    return mistakes


def _size(closures: Sequence[tuple[Closure, int]]) -> float | None:
    """Of the error that makes all these closures pass, or None if none does."""
    weights = [1 / max(closure.limit, 1e-6) ** 2 for closure, _sense in closures]
    size = sum(weight * sense * each.misclosure for weight, (each, sense) in zip(weights, closures)) / sum(weights)
    return None if any(closure.fails(sense * size) for closure, sense in closures) else size
