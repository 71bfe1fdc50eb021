"""What a layer looks like once QGIS has loaded it, and that nothing stored changes on the way."""

import gc
import sys
from types import SimpleNamespace

import pytest
from qgis.core import (
    QgsApplication,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRectangle,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.gui import QgsAttributeForm, QgsGui
from qgis.PyQt.QtCore import QSize
from smernik.i18n import language
from smernik.layers.styles import style_layer
from smernik.layers.styles.symbols import RED
from smernik.report.fields import common as fields
from support.examples import VILLAGE
from support.qgis_tools import algorithm, points, rows_of, run, table

SQUARE = "Polygon((-483000 -1231000,-483040 -1231000,-483040 -1231025,-483000 -1231025,-483000 -1231000))"
SIGHT = [{"station": "12", "target": "38"}]


def loaded(name, **parameters):
    """Every layer output, after the steps that Processing takes to load it."""
    context, project = QgsProcessingContext(), QgsProject.instance()
    context.setProject(project)
    task = algorithm(name)
    sinks = [one.name() for one in task.destinationParameterDefinitions() if one.type() == "sink"]
    for sink in sinks:
        parameters[sink] = QgsProcessingOutputLayerDefinition(parameters.get(sink, "TEMPORARY_OUTPUT"), project)
    result, layers = run(name, context=context, **parameters), {}
    gc.collect()
    for sink in sinks:
        layers[sink] = layer = context.temporaryLayerStore().takeMapLayer(result.layer(sink))
        details = context.layerToLoadOnCompletionDetails(result[sink])
        details.setOutputLayerName(layer)
        details.postProcessor().postProcessLayer(layer, context, QgsProcessingFeedback())
    return layers


def evaluated(text, layer):
    expression, values = QgsExpression(text), []
    context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    for feature in layer.getFeatures():
        context.setFeature(feature)
        values.append(expression.evaluate(context))
        assert not expression.hasEvalError(), expression.evalErrorString()
    return values


def labels(layer):
    return evaluated(layer.labeling().settings().fieldName, layer)


def legend(layer):
    return [item.label() for item in layer.renderer().legendSymbolItems()]


def colours(layer):
    renderer, context, found = layer.renderer().clone(), QgsRenderContext(), []
    renderer.startRender(context, layer.fields())
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        found.append([symbol.color().name() for symbol in renderer.symbolsForFeature(feature, context)])
    renderer.stopRender(context)
    return found


def shown(layer, name):
    index = layer.fields().indexOf(name)
    setup = layer.editorWidgetSetup(index)
    formatter = QgsApplication.fieldFormatterRegistry().fieldFormatter(setup.type())
    return formatter.representValue(layer, index, setup.config(), None, next(layer.getFeatures())[index])


@pytest.mark.parametrize("file", [None, "lines.gpkg", "lines.shp"])
@pytest.mark.parametrize(("unit", "symbol", "bearing"), [(0, "gon", "50.0000 gon"), (1, "°", "45.0000°")])
def test_a_line_shows_rounded_numbers_and_stores_all_digits(file, unit, symbol, bearing, tmp_path):
    known, output = points({"12": (483000, 1231000), "38": (483100, 1231100)}), {}
    if file:
        output["OUTPUT"] = str(tmp_path / file)
    layer = loaded("bearing_distance", POINTS=known, INPUT=SIGHT, ANGLE_UNIT=unit, **output)["OUTPUT"]
    assert labels(layer) == [f"{bearing}  141.421 m"]
    assert layer.fields().field("bearing").alias() == f"Bearing [{symbol}]"
    assert layer.name() in ("lines", "Bearing lines – lines") if file else layer.name().startswith("Bearing lines – B")
    assert shown(layer, "distance") == "141.421"
    assert rows_of(layer)[0]["distance"] == pytest.approx(100 * 2**0.5, abs=1e-12)


def test_a_bearing_is_never_labelled_as_the_full_circle():
    layer = table([{"bearing": 399.99999, "wkt": "LineString(0 0,0 1)"}], "LineString")
    style_layer(layer, fields.LINE_FIELDS)
    assert labels(layer) == ["0.0000 gon"]


def test_an_arrow_points_at_the_target():
    layer, settings = table([{"target": "B", "wkt": "LineString(10 50,90 50)"}], "LineString"), QgsMapSettings()
    style_layer(layer, fields.LINE_FIELDS)
    settings.setLayers([layer])
    settings.setExtent(QgsRectangle(0, 0, 100, 100))
    settings.setOutputSize(QSize(500, 500))
    settings.setOutputDpi(300)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    widths = [sum(image.pixelColor(x, y).lightness() < 200 for y in range(220, 280)) for x in range(500)]
    base = widths.index(max(widths))
    assert 400 < base < 450
    assert widths[base - 5] < widths[base + 10] < widths[base + 5] < widths[base]


def test_editing_a_note_in_the_form_does_not_round_the_numbers():
    if not QgsGui.editorWidgetRegistry().factories():
        QgsGui.editorWidgetRegistry().initEditors()
    layer = table([{"y": 483000.123456789, "note": "old"}])
    style_layer(layer, (fields.Y, fields.NOTE))
    layer.startEditing()
    form = QgsAttributeForm(layer, next(layer.getFeatures()))
    form.changeAttribute("note", "new")
    assert form.save()
    assert layer.commitChanges()
    assert [(row["y"], row["note"]) for row in rows_of(layer)] == [(483000.123456789, "new")]


def test_the_village():
    given = {"FIELD_BOOK": str(VILLAGE / "village.zap"), "COORDINATES": str(VILLAGE / "known_points.txt")}
    layers = loaded("compute_survey", ELLIPSE_SCALE=2000, **given)
    assert layers["OUTPUT"].name() == f"Computed points – {algorithm('compute_survey').displayName()}"
    assert "5007" in labels(layers["OUTPUT"])
    assert "5007" in labels(layers["STATIONS"])
    assert legend(layers["ELLIPSES"])[0] == "ok, enlarged 2000×"
    measurements = layers["RESIDUALS"]
    assert "5007 → 4005" in labels(measurements)
    assert [drawn == [RED] for drawn in colours(measurements)] == [
        row["status"] != "ok" for row in rows_of(measurements)
    ]


def test_statuses_differ_in_shape_and_tint_their_rows():
    layer = points(status=["ok", "warning", "failed", "ok", "ok", None])
    style_layer(layer, (fields.ID, fields.STATUS))
    assert legend(layer) == ["ok", "warning", "failed"]
    assert len({rule.symbol().symbolLayer(0).shape() for rule in layer.renderer().rootRule().children()}) == 3
    assert [len(drawn) for drawn in colours(layer)] == [1] * 6
    tinted = [evaluated(style.rule(), layer)[:3] for style in layer.conditionalStyles().rowStyles()]
    assert tinted == [[0, 0, 1], [0, 1, 0]]


def all_shown(layer, name):
    index = layer.fields().indexOf(name)
    setup = layer.editorWidgetSetup(index)
    formatter = QgsApplication.fieldFormatterRegistry().fieldFormatter(setup.type())
    return [formatter.representValue(layer, index, setup.config(), None, row[index]) for row in layer.getFeatures()]


def test_stored_words_are_shown_by_their_names():
    methods = ["adjustment", "polar+resection", "GNSS", None, "", "given"]
    layer = points(method=methods)
    with language("cs"):
        style_layer(layer, (fields.ID, fields.METHOD))
    assert all_shown(layer, "method") == ["vyrovnání", "polární metoda+protínání zpět", "GNSS", "", "", "daný bod"]
    assert [row["method"] for row in rows_of(layer)] == methods


def test_a_method_that_is_added_later_has_its_name_too():
    layer = points(method=["polar"] * 6)
    with language("sk"):
        style_layer(layer, (fields.ID, fields.METHOD))
    layer.dataProvider().changeAttributeValues({1: {layer.fields().indexOf("method"): "traverse"}})
    assert all_shown(layer, "method")[:2] == ["polygónový ťah", "polárna metóda"]


def test_the_users_own_words_are_shown_as_they_are():
    layer = points(method=["adjustment"] * 6)
    with language("cs"):
        style_layer(layer, (fields.METHOD,), carried=layer.fields().count())
    assert all_shown(layer, "method")[0] == "adjustment"


def test_the_village_shows_no_english_word_in_czech():
    given = {"FIELD_BOOK": str(VILLAGE / "village.zap"), "COORDINATES": str(VILLAGE / "known_points.txt")}
    with language("cs"):
        layers = loaded("compute_survey", **given)
    for output, name in (("OUTPUT", "method"), ("STATIONS", "method"), ("RESIDUALS", "kind"), ("FINDINGS", "cause")):
        stored = {row[name] for row in rows_of(layers[output])}
        assert stored and not stored & {text.strip("()") for text in all_shown(layers[output], name)}


def test_the_users_columns_are_not_taken_for_ours():
    common = points()
    layer = points(status=["failed"] * 6, distance=[1.23456] * 6)
    moved = loaded("transform_points", INPUT=layer, SOURCE=common, TARGET=common)["OUTPUT"]
    assert labels(moved)[0] == "12"
    assert not moved.conditionalStyles().rowStyles()
    assert len(legend(moved)) == 1
    assert not any(field.alias() for field in moved.fields())


def test_residual_vectors_state_their_enlargement():
    source = {"1": (483000, 1231000), "2": (483100, 1231000), "3": (483100, 1231100), "4": (483000, 1231100)}
    given = {"INPUT": points(source), "SOURCE": points(source), "TARGET": points({**source, "4": (483000.3, 1231100)})}
    vectors = loaded("transform_points", EXCLUDE="4", VECTOR_SCALE=500, **given)["VECTORS"]
    assert legend(vectors) == ["ok, enlarged 500×", "warning, enlarged 500×", "left out, true size"]
    assert (labels(vectors)[3], colours(vectors)[3]) == ("v(4) = 0.300 m", [RED])


def test_imported_numbers_can_be_edited():
    layer = loaded("import_coordinates", INPUT=str(VILLAGE / "known_points.txt"))["OUTPUT"]
    index = layer.fields().indexOf("y")
    assert not layer.editFormConfig().readOnly(index)
    assert layer.editorWidgetSetup(index).type() != "Range"


def test_a_style_that_the_user_chose_is_kept(monkeypatch):
    chosen = {("smernik:bearing_distance", "OUTPUT"): "mine.qml"}
    styles = SimpleNamespace(getStyle=lambda *key: chosen.get(key))
    monkeypatch.setitem(sys.modules, "processing.gui.RenderingStyles", SimpleNamespace(RenderingStyles=styles))
    layers = loaded("bearing_distance", POINTS=points(), INPUT=SIGHT)
    assert not layers["OUTPUT"].labelsEnabled()
    assert layers["RESULTS"].conditionalStyles().rowStyles()


def test_a_users_name_stays_out_of_expressions():
    name = "no.\" || 'x"
    parcels = table([{name: "12/3", "area": 7.0, "wkt": SQUARE}], "Polygon", "EPSG:5514")
    layer = loaded("parcel_area", INPUT=parcels, ID_FIELD=name)["OUTPUT"]
    number, area = (rule.settings() for rule in layer.labeling().rootRule().children())
    assert (number.fieldName, number.isExpression) == (name, False)
    assert evaluated(area.fieldName, layer)[0] == "1000 m²"
    assert [layer.fields().field(column).alias() for column in ("area_1", "area")] == ["", "Area [m²]"]


@pytest.mark.parametrize("keys", [[30, 70], [70, 30], [5, 5], [0, None], ["a", "b"]])
@pytest.mark.parametrize("first", [True, False])
@pytest.mark.parametrize("destination", ["{}", "ogr:dbname='{}' table=\"parcels\" (geom)"])
def test_a_carried_fid_survives_in_a_geopackage(keys, first, destination, tmp_path):
    rows = [{**({"fid": key} if first else {}), "id": name, "fid": key, "geom": name} for key, name in zip(keys, "pq")]
    parcels, path = table([{**row, "wkt": SQUARE} for row in rows], "Polygon", "EPSG:5514"), tmp_path / "out.gpkg"
    run("parcel_area", INPUT=parcels, OUTPUT=destination.format(path))
    written = rows_of(QgsVectorLayer(str(path)))
    assert [{name: row[name] for name in ("fid", "id", "geom")} for row in written] == rows
    assert [row["area"] for row in written] == [1000, 1000]
