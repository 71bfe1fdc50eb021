"""Several small protocols as the chapters of one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..core.limits import Limit
from ..i18n import tr
from .model import Heading, LimitsUsed, Paragraph, Protocol, Section, Sketch, Table


def chapters_of(protocols: Sequence[Protocol]) -> list[Section]:
    """Without their sketches, and with the limits of all at the end. Each keeps its own unit of angles."""
    sections: list[Section] = []
    limits: list[Limit] = []
    precisions = tr("A priori precision"), tr("Precision of given points")
    for number, protocol in enumerate(protocols, 1):
        sections.append(Heading(f"{number}. {protocol.title}"))
        sections += [Paragraph(f"{label}: {value}") for label, value in protocol.facts if label in precisions]
        for section in protocol.sections:
            if isinstance(section, LimitsUsed):
                limits += section.limits
            elif isinstance(section, Table):
                sections.append(replace(section, angle_unit=protocol.angle_unit))
            elif not isinstance(section, Sketch):
                sections.append(section)
    return [*sections, LimitsUsed(limits)]
