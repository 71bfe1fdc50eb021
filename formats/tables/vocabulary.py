"""What people call each column, in English, Czech and Slovak. Accents, letter case and punctuation do not count.

Where two columns of a table fit one name, the heading that stands earlier here wins.
"""

from __future__ import annotations

_POINT_NUMBER = "cislo bodu, c bodu, cb, uplne cislo bodu, uplne cislo, point id, point number, point no, point name"
_COORDINATE = "sour {0}, sur {0}, souradnice {0}, suradnica {0}, {0} coordinate, coordinate {0}, coord {0}, {0} coord"
UNQUALIFIED_LENGTH = "delka, dlzka, vzdalenost, vzdialenost, merena delka, merana dlzka, length, dist, d"
"""These do not say whether a distance is slope or horizontal."""


def _each(letters: str, pattern: str, headings: str) -> dict[str, str]:
    return {pattern.format(letter): headings.format(letter) for letter in letters.split()}


POINT_NUMBERS = {
    "id": f"{_POINT_NUMBER}, pt id, id bodu, oznaceni bodu, oznacenie bodu, nazev bodu, nazov bodu, bod, point, pt, "
    "parcelni cislo, parcelne cislo, cislo parcely, parcela, parcel, trojuhelnik, trojuholnik, triangle, "
    "cislo, oznaceni, oznacenie, name, nazev, nazov, number, no, nr",
    "station": "stanovisko, stanoviste, cislo stanoviska, stn, from, from point, od, od bodu, z bodu",
    "target": f"cil, ciel, cilovy bod, cielovy bod, urcovany bod, novy bod, new point, {_POINT_NUMBER}, bod, point, "
    "to, to point, do, do bodu, na bod",
    "ref": "orientace, orientacia, orientacni bod, orientacny bod, orientation, reference, reference point, backsight",
    **_each("a b", "ref_{}", "orientace {0}, orientace na {0}, orientace v {0}, orientacia {0}, orientacia na {0}, "
            "orientacia v {0}, orientation {0}, orientation at {0}"),
    **_each("a b c d e", "point_{}", "bod {0}, dany bod {0}"),
    "centre": "center, stred, stred kruznice",
    **_each("p q", "target_{}", "cil {0}, ciel {0}, bod {0}, point {0}, stanovisko {0}, station {0}"),
}  # fmt: skip

MEASUREMENTS = {
    "direction": "hz, smer, vodorovny smer, horizontal direction, vodorovny uhel, vodorovny uhol, horizontal angle, ha",
    "zenith": "zenit, zenith angle, zenitovy uhel, zenitovy uhol, zenitka, zenitova vzdalenost, zenitova vzdialenost",
    "slope_dist": "slope distance, sikma delka, sikma dlzka, sikma vzdalenost, sikma vzdialenost, sikma, sd",
    "distance": "horizontal distance, vodorovna delka, vodorovna dlzka, vodorovna vzdalenost, vodorovna vzdialenost, "
    f"vodorovna, hd, omerna mira, omerna miera, omerna, {UNQUALIFIED_LENGTH}",
    "grid_dist": "grid distance, delka v zobrazeni, dlzka v zobrazeni, redukovana delka, redukovana dlzka",
    "h_station": "instrument height, vyska stroje, vyska pristroje, vyska pristroja, vyska stroja, hi, ih",
    "h_target": "target height, prism height, vyska cile, vyska ciela, vyska hranolu, vyska hranola, vyska signalu, th",
    "off_along": "offset along, domerek, domerok, pozdlzne odsadenie",
    "off_right": "offset right, kolmice vpravo, odsadenie vpravo, kolmice, kolmica, polarni kolmice, polarna kolmica, "
    "offset",
    "chainage": "staniceni, stanicenie",
    "offset": "kolmice, kolmica",
    "bearing": "smernik",
    "azimuth": "azimut",
    "angle": "uhel, uhol, vodorovny uhel, vodorovny uhol, horizontal angle",
    "base": "base pq, zakladna, zakladna pq, zakladnica, zakladnica pq",
    **_each("a b", "bearing_{}", "smernik {0}, smernik z {0}, bearing from {0}"),
    **_each("a b", "dist_{}", "distance {0}, distance from {0}, delka {0}, delka z {0}, dlzka {0}, dlzka z {0}"),
    **_each("a b", "angle_{}", "angle at {0}, uhel {0}, uhel na {0}, uhel v {0}, uhol {0}, uhol na {0}, uhol v {0}"),
    **_each("ab bc 1 2 3 4", "angle_{}", "uhel {0}, uhol {0}"),
    **_each("ab cd", "offset_{}", "parallel offset {0}, odsazeni {0}, odsadenie {0}"),
    **_each("a b c", "{}", "side {0}, strana {0}"),
    "alpha": "α, alfa, angle α, uhel α, uhol α, uhel alfa, uhol alfa",
    "beta": "β, angle β, uhel β, uhol β, uhel beta, uhol beta",
    "gamma": "γ, gama, angle γ, uhel γ, uhol γ, uhel gama, uhol gama",
}

OTHERS = {
    "y": f"{_COORDINATE.format('y')}, easting, east",
    "x": f"{_COORDINATE.format('x')}, northing, north",
    "z": f"{_COORDINATE.format('z')}, vyska, nadmorska vyska, nadm vyska, vyska bodu, kota, vyska z, vyska h, height, "
    "elevation, elev, altitude, vyska nad morem, vyska nad morom, vyska n m, vyska m n m, nadmorska vyska bodu",
    "lat": "latitude, zemepisna sirka, zem sirka, sirka, φ",
    "lon": "longitude, long, lng, zemepisna delka, zemepisna dlzka, zem delka, zem dlzka, λ",
    "h": "ellipsoidal height, ellipsoid height, ellip height, ell height, elipsoidicka vyska, elipsoidalni vyska, "
    "elips vyska, el vyska, vyska elipsoidicka, vyska nad elipsoidem, vyska nad elipsoidom, h el, h ell, h elips",
    "quality": "quality code, kod kvality, kvalita, kk, kkv, kod kv, trida presnosti, trieda presnosti, tp",
    "code": "point code, kod, kod bodu, popis, popis bodu, description, desc, poznamka, pozn, note",
    "setup": "postaveni, postavenie",
    "role": "uloha, rola",
    "side": "strana, strana kolmice, l/p, p/l, l/r, r/l, vlevo/vpravo, vlavo/vpravo, left/right",
    "radius": "polomer, r",
    "figure": "obrazec, obrys, budova, objekt, outline, building",
    "length": "omerna mira, omerna miera, omerna, mira, miera, taped length",
    "line": "survey line, primka, priamka, mericka primka, meracska priamka",
    "corners": "lomove body, obvod, rohy, body, cisla bodu, cisla bodov, body obvodu, vrcholy, points",
    "recorded": "recorded area, evidovana vymera, vymera parcely, vymera",
    "parcel": "parcel number, parcela, parcelni cislo, parcelne cislo, cislo parcely",
    "land_type": "druh pozemku, druh",
    "land_use": "zpusob vyuziti, zpusob vyuziti pozemku, vyuziti, sposob vyuzitia",
    "build_type": "type of building, typ stavby, typ budovy",
    "build_use": "use of building, zpusob vyuziti stavby, vyuziti stavby, vyuzitie stavby, vyuziti budovy",
    "acquirer": "nabyvatel, nadobudatel",
    "part": "",
    "m_xy": "mean error, stredni souradnicova chyba, stredna suradnicova chyba",
    "m_y": "",
    "m_x": "",
    "method": "metoda",
    "acc_class": "class, accuracy class, trida, trieda, trida presnosti, trieda presnosti",
    "district": "cadastral district, katastralni uzemi, katastralne uzemie",
    "name": "name of the point, nazev bodu, nazov bodu, nazev, nazov, jmeno, meno",
    "mark": "monumentation, monument, stabilizace, stabilizacia, stabilizace bodu, stabilizacia bodu, znacka",
    "signal": "signalisation, signalization, signalizace, signalizacia",
    "kind": "type, druh, typ, druh prvku, typ prvku, geometrie, geometria",
    "layer": "vrstva, hladina",
    "terrain": "teren, model terenu",
    "colour": "color, barva, farba",
    "symbol": "znacka, styl",
    "aliases": "alias, other spellings, dalsi zapisy, dalsie zapisy, synonyma",
    "use": "pouzit, pouzito, pouzita",
    "file": "soubor, subor",
    "status": "",
    "note": "",
}

OF_A_ROVER = {
    "antenna": "antenna height, ant height, ant h, ant ht, vyska anteny, antena, rod height, pole height",
    "solution": "solution status, solution type, solution state, fix type, fix status, rtk status, rtk fix, fix, "
    "reseni, riesenie, typ reseni, typ riesenia, stav reseni, stav riesenia, status, stav",
    "satellites": "sats, satellite count, satellites used, used satellites, pocet satelitu, pocet satelitov, "
    "pocet druzic, satelity, druzice",
    **_each("gps glonass galileo beidou qzss", "satellites_{}", "{0} satellites"),
    "pdop": "",
    "gdop": "",
    "hrms": "lateral rms, horizontal rms, horizontal precision, horizontal accuracy, hz prec, hsdv, hor presnost",
    "vrms": "elevation rms, vertical rms, vertical precision, vertical accuracy, vt prec, vsdv, ver presnost",
    "records": "samples, sample count, epochs, epoch count, pocet zaznamu, pocet zaznamov, pocet epoch, epochy",
    "start": "averaging start, collection start, start time, start local time, started, zacatek, zaciatok, "
    "zacatek mereni, zaciatok merania, cas zacatku, cas zaciatku, date time, datum a cas, local time, time, cas",
    "end": "averaging end, collection end, end time, end local time, ended, konec, koniec, konec mereni, "
    "koniec merania, cas konce, cas konca",
    "description": "popis, poznamka",
    "date": "datum, datum mereni, datum merania",
    "receiver": "device type, prijimac",
}

OF_A_LEVEL = {
    "point": f"id, {_POINT_NUMBER}, bod, cislo, pt, name, nazev, nazov",
    "back": "vzad, zamera vzad, cteni vzad, citanie vzad, nazad, backsight, bs, rb",
    "fore": "vpred, zamera vpred, cteni vpred, citanie vpred, napred, foresight, fs, rf",
    "intermediate": "bocne, stranou, bokom, zamera stranou, zamera bocne, zamera bokom, bocni, "
    "bocna, bocni zamera, bocna zamera, intermediate sight, is, rz",
    "length": "delka, dlzka, delka sestavy, dlzka zostavy, distance, dist, vzdalenost, vzdialenost",
    "level_dh": "nivelovane prevyseni, nivelovane prevysenie, levelled height difference, levelled dh",
    "level_len": "delka oddilu, dlzka oddielu, levelled length",
    "setups": "pocet sestav, pocet zostav",
}

SIDES = {
    **dict.fromkeys(("right", "r", "p", "vpravo", "napravo", "doprava", "prava"), 1.0),
    **dict.fromkeys(("left", "l", "vlevo", "vlavo", "nalevo", "nalavo", "doleva", "dolava", "leva", "lava"), -1.0),
}
"""The cells of a column of sides, with the sign that each gives an offset."""
TOTALS = ("celkem", "soucet", "celkom", "spolu", "sucet", "suma", "total", "sum")
"""What a row that adds up the others begins with."""
LETTERS_OF_A_LIST = {"id": "c, p", "y": "e", "x": "n", "z": "h", "code": "d", "lat": "b", "lon": "l"}
"""As in a PENZD or a BLH file. They mean this only in a table of coordinates."""
MEASUREMENT_STEMS = (
    *("uhel", "uhol", "angle", "smer", "direction", "bearing", "azimut", "zenit", "delka", "dlzka", "vzdal", "vzdial"),
    *("dist", "vyska", "height", "prevys", "kolmic", "domer", "offset", "odsa", "excentr", "eccentr", "konstant"),
)
"""A heading that is not known, but holds one of these, looks like a measurement."""
BOOKKEEPING = ("fid", "ogc_fid", "objectid", "row", "file", "file_line")
"""What Smernik and QGIS add to a table that they write."""
