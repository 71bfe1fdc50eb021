"""`import_field_book` on each maker's format, against the same sightings in MAPA2. See docs/benchmarks.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from harness import Check, Comparison, Growth, main
from qgis_session import Session

_A_SETUP = 100


class Layout(NamedTuple):
    """With {0} for the station, or for the point, its direction and its distance."""

    head: str
    setup: str
    sighting: str
    setup_end: str = ""
    end: str = ""


_M5 = "For M5|Adr 00001|{:31}|{:22}|{:22}|{:22}| \n".format
LAYOUTS = {
    "MAPA2": Layout("", "1 {0} 1.52\n", "{0} {2:.3f} 1.50 {1:.4f} 99.5678\n", "/\n", "-2\n"),
    "M5": Layout(
        "",
        _M5("TI  KN STAT", "", "", "")
        + _M5("PI1           S    {0:>12}", "Y 0.000 m", "X 0.000 m", "")
        + _M5("TI  POLAR", "th 1.500 m", "ih 1.520 m", ""),
        _M5("PI1                {0:>12}", "SD {2:14.3f} m", "Hz {1:14.4f} gon", "V1        99.5678 gon"),
    ),
    "RW5": Layout(
        "MO,AD0,UN1,SF1.0,EC0,EO0.0,AU1\n",
        "OC,OP{0},N 0.000,E 0.000,EL0.000\nLS,HI1.520,HR1.500\n",
        "SS,OP{3},FP{0},AR{1:.4f},ZE99.5678,SD{2:.3f},--\n",
    ),
    "IDEX": Layout(
        "HEADER\nUNITS\nANGULAR GRADS\nLINEAR METRE\nEND UNITS\nEND HEADER\nTHEODOLITE\n",
        'SETUP\nSTN_ID "{0}"\nINST_HT 1.52;\nEND SETUP\nSLOPE(TgtNo, TgtID, CfgNo, Hz, Vz, SDist, RefHt, Ppm)\n',
        '\t{0},\t"{0}",\t1,\t{1:.6f},\t99.567800,\t{2:.6f},\t1.500000,\t0.000000;\n',
        "END SLOPE\n",
        "END THEODOLITE\n",
    ),
    "Geodimeter": Layout("23=1111\n", "2={0}\n3=1.520\n", "5={0}\n6=1.500\n7={1:.4f}\n8=99.5678\n9={2:.3f}\n"),
    "LandXML": Layout(
        '<LandXML><Units><Metric linearUnit="meter" angularUnit="grads"/></Units><Survey>\n',
        '<InstrumentSetup id="{0}" stationName="{0}" instrumentHeight="1.52">\n',
        '<RawObservation horizAngle="{1:.4f}" zenithAngle="99.5678" slopeDistance="{2:.3f}" targetHeight="1.5">'
        '<TargetPoint name="{0}"/></RawObservation>\n',
        "</InstrumentSetup>\n",
        "</Survey></LandXML>\n",
    ),
    "JobXML": Layout(
        '<JOBFile><FieldBook><TargetRecord ID="t"><TargetHeight>1.5</TargetHeight></TargetRecord>\n',
        '<StationRecord ID="{0}"><StationName>{0}</StationName><TheodoliteHeight>1.52</TheodoliteHeight>'
        "</StationRecord>\n",
        "<PointRecord><Name>{0}</Name><Method>DirectReading</Method><Deleted>false</Deleted><Circle>"
        "<HorizontalCircle>{1:.4f}</HorizontalCircle><VerticalCircle>89.611</VerticalCircle>"
        "<EDMDistance>{2:.3f}</EDMDistance></Circle><StationID>{3}</StationID><TargetID>t</TargetID></PointRecord>\n",
        "",
        "</FieldBook></JOBFile>\n",
    ),
}


def write_books(name: str, rows: int, folder: Path) -> None:
    for own in {name, "MAPA2"}:
        layout = LAYOUTS[own]
        with (folder / own).open("w") as file:
            file.write(layout.head)
            for first in range(0, rows, _A_SETUP):
                numbers, station = range(first + 1, min(first + _A_SETUP, rows) + 1), f"S{first}"
                file.write(layout.setup.format(station))
                file.writelines(layout.sighting.format(n, n % 350 + 0.12, 10.5 + n % 70, station) for n in numbers)
                file.write(layout.setup_end)
            file.write(layout.end)


def imported(name: str, _rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    return lambda: session.run("smernik:import_field_book", INPUT=str(folder / name)).featureCount()


_NEW = [(name, partial(write_books, name), partial(imported, name)) for name in LAYOUTS if name != "MAPA2"]
CHECKS: list[Check] = [
    *(Comparison(name, 100_000, books, case, partial(imported, "MAPA2"), "MAPA2", 2) for name, books, case in _NEW),
    *(Growth(name, 200_000, books, case) for name, books, case in _NEW),
]

if __name__ == "__main__":
    main(CHECKS)
