"""The protocols of the national transformations, and of points from a rover."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Indices
from ...core.gnss.national import Country, Realisation
from ...core.problems import RowNotes
from ...core.table import Columns, Field
from ...i18n import _, tr
from ..fields import common as fields
from ..model import Paragraph, Section, Table
from .common import rows_table

NOT_OFFICIAL = _(
    "Smernik is not among the programs that ČÚZK has approved for this transformation. In Slovakia, the "
    "transformation service of ÚGKK SR is the binding one for the cadastre."
)
_METHODS = {
    (Country.CZECHIA, True): _(
        "Czechia: ČÚZK's global transformation between ETRF2000 and S-JTSK, with the table v1710. "
        "Heights in Bpv by the quasigeoid CR-2005. Both grids © ČÚZK, CC BY 4.0."
    ),
    (Country.CZECHIA, False): _(
        "Czechia: ČÚZK's transformation between ETRF2000 and S-JTSK/05. "
        "Heights in Bpv by the quasigeoid CR-2005, © ČÚZK, CC BY 4.0."
    ),
    (Country.SLOVAKIA, True): _(
        "Slovakia: the key of decree 300/2009 between ETRF2000 and JTSK03, and the shifts between JTSK03 and JTSK. "
        "Heights in Bpv by the quasigeoid DVRM05. Both grids © GKÚ Bratislava, CC BY 4.0."
    ),
    (Country.SLOVAKIA, False): _(
        "Slovakia: the key of decree 300/2009 between ETRF2000 and JTSK03. "
        "Heights in Bpv by the quasigeoid DVRM05, © GKÚ Bratislava, CC BY 4.0."
    ),
}


def method_paragraphs(countries: Indices, realisation: Realisation) -> list[Section]:
    used = [country for country in (Country.CZECHIA, Country.SLOVAKIA) if (countries == country).any()]
    texts = [_METHODS[country, realisation is Realisation.CADASTRAL] for country in used]
    return [Paragraph(tr(text)) for text in (*texts, NOT_OFFICIAL)]


def transformation_sections(
    countries: Indices, realisation: Realisation, shown: Sequence[Field], columns: Columns, notes: RowNotes
) -> list[Section]:
    """With no coordinates to be `shown`, the features are lines or polygons, and only those with a note are listed."""
    names = (fields.ROW, fields.ID)
    if shown:
        table = Table(tr("Transformed points"), (*names, *shown), columns, notes)
    else:
        table = rows_table(
            tr("Features with a warning"), names, columns, notes, np.flatnonzero(notes.failed | notes.warned)
        )
    return [*method_paragraphs(countries, realisation), table]
