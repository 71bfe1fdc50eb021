"""The algorithm that divides parcels.

Start with `divide_parcel.DivideParcel`. It reads the wanted areas and the run of the cuts through `parts.settings`, and
has `core.parcels` find the cuts. This cuts 150 m² off a parcel of 20 by 30 m:

>>> import processing
>>> from qgis.core import QgsFeature, QgsGeometry, QgsRectangle, QgsVectorLayer
>>> layer, parcel = QgsVectorLayer("Polygon?crs=EPSG:5514", "parcel", "memory"), QgsFeature()
>>> parcel.setGeometry(QgsGeometry.fromRect(QgsRectangle(-748020, -1104030, -748000, -1104000)))
>>> _ = layer.dataProvider().addFeature(parcel)
>>> parts = processing.run("smernik:divide_parcel", {"INPUT": layer, "AREAS": "150", "BEARING": 0, "OUTPUT": "memory:"})
>>> [round(part["area"]) for part in parts["OUTPUT"].getFeatures()]
[150, 450]
"""
