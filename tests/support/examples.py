"""The project's examples, and the points of the worked classical tasks."""

from package import ROOT

EXAMPLES = ROOT / "examples"
VILLAGE = EXAMPLES / "village"
COURSE_POINTS = {
    "12": (483000.91, 1231696.05),
    "38": (483916.63, 1232896.28),
    "64": (482501.12, 1233329.15),
    "160": (481206.09, 1232444.99),
    "121": (421746.58, 1170974.32),
    "123": (422566.71, 1170421.55),
}
