"""What the GNSS algorithms share."""

from __future__ import annotations

from ....core.gnss.national import Country
from ....i18n import _
from ...frame.parameters import Choice

COUNTRY = Choice(
    "COUNTRY",
    _("Country"),
    {_("by position"): Country.BY_POSITION, _("Czechia"): Country.CZECHIA, _("Slovakia"): Country.SLOVAKIA},
)
BORDER_HELP = _(
    "The two countries have different transformations, which lie up to 0.6 m apart. Within about 2.5 km of their "
    "common border you have to choose the country."
)
