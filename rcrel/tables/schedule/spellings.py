"""The columns of a schedule, and the headings they go by."""

from collections.abc import Callable

from rcrel.tables.sheet.cells import Cell, bare_number, text_of
from rcrel.tables.sheet.headings import DEPTH, Column, Vocabulary, with_own_names
from rcrel.tables.sheet.unit_spellings import plain
from rcrel_core.model.fields import FIELDS

from . import notation

# Headings that mean one input beyond doubt.
_NAMES = {
    "b": "bw width breadth webwidth beamwidth",
    "h": "height overalldepth totaldepth",
    "d": "deff effectivedepth effdepth",
    "bf": "beff flangewidth",
    "hf": "df flangedepth flangethickness",
    "As": "ast as1 tensionsteel tensionbars mainbars mainsteel",
    "Asc": "as2 as' compressionsteel compressionbars",
    "dc": "d2 d' depthtotopbars",
    "Asv": "asw av stirruparea linkarea stirrups links",
    "sv": "s sw spacing stirrupspacing linkspacing",
    "fck": "fc fcu concrete concretegrade concretestrength",
    "fy": "fyk steelgrade steelstrength yieldstrength",
    "fyv": "fyw fywk fyt stirrupstrength stirrupgrade",
    "span": "l length effectivespan",
    "gk": "g dl dead deadload permanentload",
    "qk": "q ll live liveload imposedload variableload",
    "Mg": "mgk permanentmoment deadmoment",
    "Mq": "mqk imposedmoment livemoment",
    "Vg": "vgk permanentshear deadshear",
    "Vq": "vqk imposedshear liveshear",
    "sustained": "psi2 ψ2 sustainedshare",
    "creep": "creepcoefficient",
}
_PLACES = {
    "As": "main?",
    "Asc": "compression",
    "top": "top main? support? left|right?",
    "bottom": "bottom main? span?",
    "top_span": "top span",
    "bottom_support": "bottom support left|right?, bottom left|right",
}


def _bars(place: str, *endings: str) -> str:
    return ", ".join(f"{each} {ending}" for each in place.split(",") for ending in endings)


# Headings by their words, in any order. They give way to a heading in `_NAMES`.
_PHRASES = {
    "b": "width, web|section width, breite, ancho, largeur",
    "h": "overall|section depth h?, overall h, höhe",
    "d": "effective d, effective depth d?, h 0, nutzhöhe",
    "bf": "flange effective? width, effective width",
    "hf": "flange|slab depth, flange h",
    "As": "bar area?, main bar area?",
    "As_span": "bar span area?",
    "Asc": "compression bar area?",
    "dc": "d prime, compression bar? depth",
    "Asv": "link bar? area? support?, shear bar|link area? support?, link size|dia spacing, link details",
    "sv": "link spacing support?, shear link spacing, spacing support",
    "fck": "concrete strength fck|fc?, concrete compression strength, concrete mix, conc strength, beton, fck cyl",
    "fy": "main? bar strength, main strength",
    "fyv": "link bar? strength, fys, shear bar strength",
    "span": "span length|l, effective length|l, leff, clear span, stützweite, spannweite, luz, portée",
    "left_span": "left adjacent? span length?, l left, lleft",
    "right_span": "right adjacent? span length?, l right, lright",
    "gk": "dead load? 1?, d load?, dead load d, wdl",
    "qk": "live load? 1?, l load?, live load l, wll",
    "sk": "snow load?, s, schnee, schneelast",
    "Pg": "point dead load?, pdl, pd, pgk",
    "Pq": "point live load?, pll, pqk",
    "Px": "point load? position, load position, xp",
    "Mg": "moment dead load? support?, mdl, md, mg support",
    "Mq": "moment live load? support?, mll, ml, mq support",
    "Msnow": "moment snow load? support?",
    "Mg_span": "moment dead load? span, mg span",
    "Mq_span": "moment live load? span, mq span",
    "Msnow_span": "moment snow load? span",
    "Vg": "shear dead load?, vdl, vd",
    "Vq": "shear live load?, vll, vl",
    "Vsnow": "shear snow load?",
    "deflection_limit": "deflection|defl limit ratio?",
    "humidity": "rh, relative humidity",
    "age_at_loading": "t 0, loading age",
}
_BESIDE = {"hf": "bf", "bf": "hf", "Px": "Pg Pq", "Mg": "Mq", "Mq": "Mg", "Vg": "Vq", "Vq": "Vg"}
_YIELDS = (220, 240, 250, 275, 280, 300, 335, 360, 400, 410, 415, 420, 450, 460, 500, 520, 550, 600)


def _text_that(reads: Callable[[str], object]) -> Callable[[Cell], object]:
    return lambda cell: reads(text_of(cell))


def _below(limit: float) -> Callable[[Cell], bool]:
    return lambda cell: (bare_number(cell) or (limit,))[0] < limit or str(cell).startswith("=")


def _has_figure(cell: Cell) -> bool:
    return any(letter.isdigit() for letter in text_of(cell))


def _is_steel(cell: Cell) -> bool:
    return bool(notation.steel_grade(text_of(cell))) or (bare_number(cell) or (0,))[0] in _YIELDS


def _is_concrete(cell: Cell) -> bool:
    return 10 <= (notation.concrete_grade(text_of(cell), cube=False) or 0) <= 100 and "grade" not in str(cell).lower()


_INPUTS = {
    name: Column(
        field.label,
        (field.unit,),
        _NAMES.get(name, "" if name in _PHRASES else plain(field.label)),
        _PHRASES.get(name, ""),
        fits=_has_figure,
        beside=_BESIDE.get(name, ""),
    )
    for name, field in FIELDS.items()
}
_INPUTS["Asv"] = _INPUTS["Asv"]._replace(units=("mm²", "mm"))
_INPUTS["b"] = _INPUTS["b"]._replace(vague="w", looks=lambda cell: not _below(100)(cell))
_INPUTS["fy"] = _INPUTS["fy"]._replace(vague="steel grade rebar stahl steeltype", looks=_is_steel)
_INPUTS["fck"] = _INPUTS["fck"]._replace(vague="grade class mix material", looks=_is_concrete)

_FACES = {
    key: Column(label, ("mm²",), "", _bars(_PLACES[key], "bar? area?"), fits=_has_figure, many=True)
    for key, label in {
        "top": "Top bars",
        "bottom": "Bottom bars",
        "top_span": "Top bars in the span",
        "bottom_support": "Bottom bars at the support",
    }.items()
}
_FACES["top"] = _FACES["top"]._replace(phrases=_FACES["top"].phrases + ", bar support area?")
_COUNTS_AND_DIAMETERS = {
    f"{key}_{part}": Column(f"{(_INPUTS | _FACES)[key].label}, {name}", (unit,), "", _bars(place, *endings))
    for key, place in _PLACES.items()
    for part, name, unit, endings in (
        ("count", "count", "", ["bar count" if key == "As" else "bar? count"]),
        ("dia", "diameter", "mm", ["bar? dia size?", "bar size"]),
    )
}
_COUNTS_AND_DIAMETERS["As_count"] = _COUNTS_AND_DIAMETERS["As_count"]._replace(vague="n nos", looks=_below(30))

_OPTIONS = {
    "id": Column(
        "Name",
        names="beam beamid beamno mark beammark name label ref member specimen",
        phrases="mark|name|reference|tag|designation|viga, member|element|frame id|mark|name|no?, unique name",
        vague="pos",
    ),
    "code": Column("Code", names="designcode standard", phrases="norm, design standard"),
    "support": Column(
        "Support",
        names="supports supportcondition supporttype",
        phrases="support|boundary condition type?, support? fixity",
        vague="type beamtype spantype membertype kind system staticsystem structuralsystem condition category case "
        "end ends endtype bc boundary restraint restraints configuration arrangement scheme lagerung apoyo",
        looks=_text_that(notation.support),
    ),
    "self_weight": Column("Add self-weight", names="addselfweight includeselfweight"),
    "shear_at": Column("Shear at", phrases="shear position|section"),
    "partitions": Column("Carries partitions", phrases="brittle finish|partitions, carries|supports partitions"),
}
# What is no input of a beam, but leads to one.
_DERIVED = {
    "storey": Column("Storey", names="story storey level floor", phrases="story|storey|level|floor name|no, lvl"),
    DEPTH: Column("Depth", ("mm",), "depth beamdepth"),
    "size": Column(
        "Size, b × h",
        ("mm",),
        phrases="section? size, section? size? bxh|bxd|wxd|wxh|hxb|dxb|dxw, section? size? b|w x d|h|depth, "
        "section|size b d|h",
        vague="section dimensions dims sectionname sectionproperty crosssection querschnitt b/h bh bd widthxdepth",
        looks=_text_that(notation.size),
    ),
    "cover": Column("Cover to the links", ("mm",), phrases="clear|concrete? cover bottom? link?, cnom|c|cc, c nom"),
    "effective_cover": Column(
        "Cover to the bars' centre", ("mm",), phrases="effective cover, cover bar? centre|center|centroid"
    ),
    "Asv_count": Column("Stirrup legs", ("",), phrases="link? leg count?"),
    "Asv_dia": Column("Stirrup diameter", ("mm",), phrases="link bar? dia|size, shear link? dia, dia w|v"),
    "+gk": Column(
        "Further permanent load",
        ("kN/m",),
        phrases="sdl|sidl|sd|wsdl|δg load?, super dead load?, sup dl, dead load? 2|3, floor? finish dead? load?, "
        "wall|cladding|facade|screed|services|ceiling|masonry|brickwork|blockwork|parapet dead? load?, "
        "slab dead load?, slab self weight",
        fits=_below(100),
        many=True,
    ),
    "+qk": Column(
        "Further imposed load", ("kN/m",), phrases="live load? 2|3, super|roof live load?", fits=_below(100), many=True
    ),
    "own_weight": Column(
        "Self-weight, as a load",
        ("kN/m",),
        phrases="self weight load?, eigengewicht",
        beside="gk qk +gk",
        vague="sw swt selfweight",
        looks=lambda cell: _below(40)(cell) and notation.truth(text_of(cell)) is None,
    ),
}
COLUMNS = with_own_names(_OPTIONS | _INPUTS) | _DERIVED | _FACES | _COUNTS_AND_DIAMETERS
SCHEDULE = Vocabulary(COLUMNS)
