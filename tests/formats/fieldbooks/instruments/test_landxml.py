"""Leica's correction for the weather in plain LandXML."""

import pytest
from smernik.formats.fieldbooks.detect import read_field_book
from support.instruments import column, near, troubles


def feature(code, **values):
    properties = "".join(f'<Property label="{label}" value="{value}"/>' for label, value in values.items())
    return f'<Feature code="{code}">{properties}</Feature>'


def job(reference="c1", application="", distance="slopeDistance"):
    corrections = "".join(
        feature("TPSCorrection", oID=name, atmosphericPPM=ppm) for name, ppm in (("c0", 0), ("c1", 40))
    )
    return read_field_book(
        f'<LandXML><Units><Metric linearUnit="meter" angularUnit="grads"/></Units><Application name="{application}"/>'
        f"<Survey><Equipment><Corrections>{corrections}</Corrections></Equipment>"
        f'<InstrumentSetup id="s" stationName="1"/><RawObservation setupID="s" horizAngle="5" {distance}="500">'
        f'<TargetPoint name="7"/>{feature("observationInfo", TPSCorrectionRef=reference)}</RawObservation>'
        "</Survey></LandXML>"
    )


@pytest.mark.parametrize(
    "options, expected", [({}, 500.020), ({"reference": "c0"}, 500), ({"application": "LandXML Export"}, 500)]
)
def test_the_correction_that_a_shot_refers_to_is_applied_once(options, expected):
    book = job(**options)
    assert column(book, "slope_dist") == near(expected) and not troubles(book)


@pytest.mark.parametrize(
    "options, name", [({"reference": "c9"}, "slope_dist"), ({"distance": "horizDistance"}, "distance")]
)
def test_a_correction_that_cannot_be_applied_is_named(options, name):
    book = job(**options)
    assert column(book, name) == near(500) and [code for *_, code in troubles(book)] == ["raw_ppm_not_applied"]
