"""The cadastre's codes of land and of buildings (points 1 to 4 of the annex to decree 357/2013).

Their names are terms of Czech law, and are not translated.
"""

LAND_TYPES = {
    "2": "orná půda",
    "3": "chmelnice",
    "4": "vinice",
    "5": "zahrada",
    "6": "ovocný sad",
    "7": "trvalý travní porost",
    "10": "lesní pozemek",
    "11": "vodní plocha",
    "13": "zastavěná plocha a nádvoří",
    "14": "ostatní plocha",
}
LAND_USES = {
    "1": "skleník, pařeniště",
    "2": "školka",
    "3": "plantáž dřevin",
    "4": "les jiný než hospodářský",
    "5": "lesní pozemek, na kterém je budova",
    "6": "rybník",
    "7": "koryto vodního toku přirozené nebo upravené",
    "8": "koryto vodního toku umělé",
    "9": "vodní nádrž přírodní",
    "10": "vodní nádrž umělá",
    "11": "zamokřená plocha",
    "12": "společný dvůr",
    "13": "zbořeniště",
    "14": "dráha",
    "15": "dálnice",
    "16": "silnice",
    "17": "ostatní komunikace",
    "18": "ostatní dopravní plocha",
    "19": "zeleň",
    "20": "sportoviště a rekreační plocha",
    "21": "pohřebiště",
    "22": "kulturní a osvětová plocha",
    "23": "manipulační plocha",
    "25": "skládka",
    "26": "jiná plocha",
    "27": "neplodná půda",
    "28": "vodní plocha, na které je budova",
    "29": "fotovoltaická elektrárna",
    "30": "mez, stráň",
}
BUILDING_TYPES = {
    "1": "budova s číslem popisným",
    "2": "budova s číslem evidenčním",
    "3": "budova bez čísla popisného nebo evidenčního",
    "6": "vodní dílo",
    "7": "budova s rozestavěnými jednotkami",
}
BUILDING_USES = {
    "2": "zemědělská usedlost",
    "6": "bytový dům",
    "7": "rodinný dům",
    "8": "stavba pro rodinnou rekreaci",
    "9": "stavba pro shromažďování většího počtu osob",
    "10": "stavba pro obchod",
    "11": "stavba ubytovacího zařízení",
    "12": "stavba pro výrobu a skladování",
    "13": "zemědělská stavba",
    "14": "stavba pro administrativu",
    "15": "stavba občanského vybavení",
    "16": "stavba technického vybavení",
    "17": "stavba pro dopravu",
    "18": "garáž",
    "19": "jiná stavba",
    "20": "víceúčelová stavba",
    "21": "skleník",
    "22": "přehrada",
    "23": "hráz přehrazující vodní tok nebo údolí",
    "24": "hráz k ochraně nemovitostí před zaplavením při povodni",
    "25": "hráz ohrazující umělou vodní nádrž",
    "26": "jez",
    "27": "stavba k plaveb. účelům v korytech nebo na březích vod. toků",
    "28": "stavba k využití vodní energie (vodní elektrárna)",
    "29": "stavba odkaliště",
}
AGRICULTURAL = ("2", "3", "4", "5", "6", "7", "8")
"""The land types that have soil units. Old records have 8 for a pasture."""
_FARMLAND_OR_FOREST = ("2", "3", "4", "5", "6", "7", "10")
TYPES_OF_A_USE = {
    **dict.fromkeys(("1", "2"), _FARMLAND_OR_FOREST),
    "3": (*_FARMLAND_OR_FOREST, "14"),
    **dict.fromkeys(("4", "5"), ("10",)),
    **dict.fromkeys(("6", "7", "8", "9", "10", "28"), ("11",)),
    "11": ("11", "14"),
    **dict.fromkeys(("12", "13"), ("13",)),
    **dict.fromkeys(("14", "15", "16", "18", "19", "21", "22", "23", "25", "26", "27"), ("14",)),
    **dict.fromkeys(("17", "20"), ("10", "14")),
}
"""The land types that can have each use. One that is not listed goes with any."""
NEEDING_A_USE = ("11", "14")
BUILT_UP = "13"
