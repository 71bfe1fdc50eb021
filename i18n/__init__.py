"""Every sentence that a user reads, in English, Czech or Slovak. Plain Python, so protocols translate without Qt."""

from .catalog import LANGUAGES, _, current_language, language, set_default_language
from .limit_names import limit_name, source_name
from .wording import describe, describe_all, field_label, status_name, tr

__all__ = [
    "LANGUAGES",
    "_",
    "current_language",
    "describe",
    "describe_all",
    "field_label",
    "language",
    "limit_name",
    "set_default_language",
    "source_name",
    "status_name",
    "tr",
]
