"""The cadastre's codes of land and of buildings (points 1 to 4 of the annex to decree 357/2013)."""

LAND_TYPES = ("2", "3", "4", "5", "6", "7", "10", "11", "13", "14")
LAND_USES = tuple(map(str, range(1, 31)))
BUILDING_TYPES = tuple(map(str, range(1, 8)))
BUILDING_USES = tuple(map(str, range(1, 31)))
AGRICULTURAL = ("2", "3", "4", "5", "6", "7", "8")
"""The land types that have soil units. Old records have 8 for a pasture."""
BUILT_UP = "13"
