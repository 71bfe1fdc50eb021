"""Finds spellings that Qt 6 or QGIS 4 refuses. Enums are told by looking into the installed Qt and QGIS."""

import ast
import enum
import importlib
import re
from functools import cache

_MODULES = ("core", "gui", "analysis", "PyQt.QtCore", "PyQt.QtGui", "PyQt.QtWidgets", "PyQt.QtSvg")
_BANNED_IMPORT = re.compile(
    r"(PyQt\d|PySide\d?|sip)\b|qgis\.PyQt\.(Qt|QtWebKit\w*|QtXmlPatterns|QtScript)\b|(.*\.)?(resources|\w+_rc)(\.|$)"
)
REMOVED = {
    "exec_": "exec",
    "print_": "print",
    "QRegExp": "QRegularExpression",
    "QRegExpValidator": "QRegularExpressionValidator",
    "setFilterRegExp": "setFilterRegularExpression",
    "QDesktopWidget": "QScreen",
    "QTextCodec": "Python's codecs",
    "QMatrix": "QTransform",
    "QDirModel": "QFileSystemModel",
    "QSound": "QSoundEffect",
    "qApp": "QApplication.instance()",
    "qRegisterResourceData": "files beside the code",
    "MidButton": "MiddleButton",
    "BackgroundColorRole": "BackgroundRole",
    "TextColorRole": "ForegroundRole",
    "ItemIsTristate": "ItemIsAutoTristate",
    "HighQualityAntialiasing": "Antialiasing",
    "AdjustToMinimumContentsLength": "AdjustToMinimumContentsLengthWithIcon",
    "DirectoryOnly": "Directory",
    "setTabStopWidth": "setTabStopDistance",
    "toTime_t": "toSecsSinceEpoch",
    "fromTime_t": "fromSecsSinceEpoch",
    "getContentsMargins": "contentsMargins",
}
_UNKNOWN = object()


def _is_enum(value):
    return isinstance(value, enum.EnumMeta) or type(value).__name__ == "enumtype"


@cache
def _member_names():
    """The names that a Qt or QGIS class has for enum members only, and never for a scope or a method."""
    members, others = set(), set()
    for module in _MODULES:
        module = importlib.import_module(f"qgis.{module}")
        for owner in (getattr(module, name) for name in dir(module)):
            if isinstance(owner, type) and not _is_enum(owner):
                # sip adds a class's attributes at the first look-up.
                getattr(owner, "staticMetaObject", None)
                for name, value in vars(owner).items():
                    (members if _is_enum(type(value)) else others).add(name)
    # The plugin's own constants are in capitals, and its attributes in small letters.
    return {name for name in members - others if name[0].isupper() and not name.isupper()}


def _imported(node):
    """Each import's full name, with the name that it binds and what that stands for."""
    if isinstance(node, ast.Import):
        tops = [(alias, alias.name.split(".")[0]) for alias in node.names]
        return [(alias.name, alias.asname or top, alias.name if alias.asname else top) for alias, top in tops]
    if isinstance(node, ast.ImportFrom):
        prefix = "." * node.level + (f"{node.module}." if node.module else "")
        return [(prefix + alias.name, alias.asname or alias.name, prefix + alias.name) for alias in node.names]
    return []


def _load(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        module, _dot, member = name.rpartition(".")
        return getattr(_load(module), member, _UNKNOWN) if module else _UNKNOWN


def _value(node, names):
    if isinstance(node, ast.Name):
        return names.get(node.id, _UNKNOWN)
    if isinstance(node, ast.Attribute):
        return getattr(_value(node.value, names), node.attr, _UNKNOWN)
    return _UNKNOWN


def _assigned(node):
    for target in node.targets if isinstance(node, ast.Assign) else ():
        unpacks = isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple)
        yield from zip(target.elts, node.value.elts) if unpacks else [(target, node.value)]


def _qt_names(tree):
    """What a file imports from qgis, and its short names for classes and enums."""
    imports = [found for node in ast.walk(tree) for found in _imported(node)]
    names = {bound: _load(target) for _full, bound, target in imports if target.split(".")[0] == "qgis"}
    for node in ast.walk(tree):
        for target, source in _assigned(node):
            if isinstance(target, ast.Name) and isinstance(value := _value(source, names), type):
                names[target.id] = value
    return names


def _enum_offence(node, names):
    owner, value = _value(node.value, names), _value(node, names)
    if _is_enum(owner):
        return f"{ast.unparse(node)} does not exist" if value is _UNKNOWN else None
    # qgis.PyQt keeps QVariant's types under Qt 6, for fields.
    if isinstance(owner, type) and owner.__name__ != "QVariant" and _is_enum(type(value)):
        return f"{ast.unparse(node)} needs its scope, {type(value).__name__}"
    # An instance or a subclass, as in `dialog.Accepted`. A name in CamelCase before it may be a newer QGIS's scope.
    scoped = isinstance(node.value, ast.Attribute) and node.value.attr[0].isupper()
    if owner is _UNKNOWN and not scoped and node.attr in _member_names():
        return f"{ast.unparse(node)} needs its class and scope"
    return None


def _offences_at(node, names):
    used = [getattr(node, "attr", None), getattr(node, "id", None)]
    for full, _bound, _target in _imported(node):
        used.append(full.rpartition(".")[2])
        if full.startswith("qgis.") and full.endswith("*"):
            yield f"{full} hides what is used"
        elif _BANNED_IMPORT.match(full) and not full.startswith("importlib."):
            yield f"{full} cannot be imported under Qt 6"
    yield from (f"{name} is gone: use {REMOVED[name]}" for name in used if name in REMOVED)
    if isinstance(node, ast.Attribute):
        if offence := _enum_offence(node, names):
            yield offence
        if node.attr == "width" and re.search(r"metrics(F?\(.*\))?$", ast.unparse(node.value), re.IGNORECASE):
            yield "QFontMetrics.width is gone: use horizontalAdvance"
    if isinstance(node, ast.Subscript) and re.search(r"\.(activated|highlighted|\w+Changed)\[str]$", ast.unparse(node)):
        yield f"{ast.unparse(node)} is gone: use the signal for text"
    # QGIS's own icons, under :/images, stay.
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value.startswith(":/plugins/"):
        yield f"{node.value} is a compiled resource: use a file"


def offences(source):
    """Lines with what is wrong on them."""
    tree = ast.parse(source)
    names = _qt_names(tree)
    return sorted((node.lineno, offence) for node in ast.walk(tree) for offence in _offences_at(node, names))
