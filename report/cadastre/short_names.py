"""The short names of the cadastre's codes (points 1 to 4 of the decree's annex). An export may lack its own lists."""

LAND_TYPES = {
    **{"2": "orná půda", "3": "chmelnice", "4": "vinice", "5": "zahrada", "6": "ovoc. sad", "7": "travní p."},
    **{"8": "travní p.", "10": "lesní poz.", "11": "vodní pl.", "13": "zast. pl.", "14": "ostat. pl."},
}
LAND_USES = {
    **{"1": "skleník-pařeniš.", "2": "školka", "3": "plantáž dřevin", "4": "les(ne hospodář)", "5": "les s budovou"},
    **{"6": "rybník", "7": "tok přirozený", "8": "tok umělý", "9": "nádrž přírodní", "10": "nádrž umělá"},
    **{"11": "zamokřená pl.", "12": "společný dvůr", "13": "zbořeniště", "14": "dráha", "15": "dálnice"},
    **{"16": "silnice", "17": "ostat. komunikace", "18": "ost. dopravní pl.", "19": "zeleň"},
    **{"20": "sport. a rekr. pl.", "21": "pohřeb.", "22": "kult. a osvět. pl.", "23": "manipulační pl."},
    **{"25": "skládka", "26": "jiná plocha", "27": "neplodná půda", "28": "vod. pl. s budovou"},
    **{"29": "foto. elektrárna", "30": "mez, stráň"},
}
BUILDING_TYPES = {"1": "č. p.", "2": "č. e.", "3": "bez čp/če", "6": "vod. dílo", "7": "s roz.jed."}
BUILDING_USES = {
    **{"2": "zem.used", "6": "byt.dům", "7": "rod.dům", "8": "rod.rekr", "9": "shromaž.", "10": "obchod"},
    **{"11": "ubyt.zař", "12": "výroba", "13": "zem.stav", "14": "adminis.", "15": "obč.vyb", "16": "tech.vyb"},
    **{"17": "doprava", "18": "garáž", "19": "jiná st.", "20": "víceúčel", "21": "skleník"},
}


def land(land_type: str, land_use: str) -> str:
    """In two lines. Here and below, a code that has no name is given as it is."""
    return f"{LAND_TYPES.get(land_type, land_type)}\n{LAND_USES.get(land_use, land_use)}".strip()


def building(building_type: str, use: str) -> str:
    return f"{BUILDING_TYPES.get(building_type, building_type)}\n{BUILDING_USES.get(use, use)}".strip()
