"""Limits, accuracy classes and point fields."""

from ..catalog import _

SENTENCES = {
    "limit_not_set": _("The limit {formula} has no default numbers. Give them in LIMITS as {key}={example}."),
    "limit_order": _("The limit {key} is a range. Write the smaller number first, like {key}={example}."),
}
