"""What is known of a standing beam: a case's `evidence` and `exposure`, checked and kept as plain values."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError, is_number, refusal, require_choice, require_mapping, require_within
from ..messages import Detail, Message, Quantity, quoted
from .beam import Beam
from .exposure import CLASSES, Exposure, parameters_of
from .fields import Field
from .loads import has_length

Evidence = Mapping[str, Any]  # as a case file holds it: a list, a word and a number

PRIORS = {"jcss": "JCSS, ready-mixed", "precast": "JCSS, precast", "none": "None (EN 1990 Annex D)"}
MOST_CORES = 200
CORE = Field(
    "Core strength", "", "MPa", (2, 200), (10, 80, 0.5), "In-situ strength, as a cylinder twice as long as wide."
)
# fmt: off
PROOF_LOAD = Field("Proof load", "", "kN/m", (0, 5000), (0, 100, 0.5),
                   "A line load that the beam has carried on every checked span, on top of the permanent.")
EXPOSURE_FIELDS = {
    "cover": Field("Cover to the main bars", "", "mm", (5, 300), (15, 75, 1),
                   "From the surface to the main bars. The stirrups lie one stirrup diameter nearer."),
    "bar": Field("Bar diameter", "", "mm", (4, 60), (8, 40, 1),
                 "Of the main bars; the thinnest, if they differ. By default it follows the beam's steel."),
    "w_c": Field("Water/cement ratio", "", "", (0.25, 0.9), (0.35, 0.7, 0.01), "By mass, for Portland cement."),
    "stirrup": Field("Stirrup diameter", "", "mm", (3, 32), (6, 16, 1),
                     "By default that of two legs with the beam's stirrup area, from 6 to 12 mm."),
    "age": Field("Age today", "", "years", (0, 200), (0, 100, 1),
                 "Years of exposure so far. The curves start today, when any proof load is taken to be applied."),
}
# fmt: on
_OF_EVIDENCE, _OF_EXPOSURE = ("cores", "prior", "proof_load"), ("class", *EXPOSURE_FIELDS, "parameters")
KEYS = (*_OF_EVIDENCE, *_OF_EXPOSURE)  # the fields that errors name
_NEEDED = ("cover", "w_c")


def checked_evidence(evidence: object, beam: Beam) -> Evidence:
    """An empty list of cores and a proof load of 0 mean none."""
    given = _present(evidence, "evidence", _OF_EVIDENCE)
    checked: dict[str, object] = {}
    cores, prior = given.get("cores", []), given.get("prior", "jcss")
    cores = np.asarray(cores).tolist() if hasattr(cores, "__array__") else cores
    if not isinstance(cores, list | tuple):
        raise refusal("not_a_list", "cores", cores, "give a list of strengths in MPa, such as [31, 35, 33]")
    if len(cores) > MOST_CORES:
        counts = {"count": len(cores), "most": MOST_CORES}
        raise InputError(Message("too_many", "`cores` has {count:,} results", counts, "give at most {most}"), "cores")
    require_choice(prior, PRIORS, "prior")
    if cores:
        checked["cores"] = [_number(core, CORE, "cores", f"Result {n} of cores") for n, core in enumerate(cores, 1)]
        if prior == "none" and len(cores) < 2:
            text, remedy = "`cores` has one result, which shows no scatter", "give more, or use a JCSS prior"
            raise InputError(Message("one_core", text, remedy=remedy), "cores")
    if prior != "jcss":
        checked["prior"] = prior
    if load := _number(given.get("proof_load", 0), PROOF_LOAD, "proof_load"):
        if not has_length(beam):
            text = "`proof_load` is {load}, but the beam has no span"
            details = {"load": PROOF_LOAD.of(load), "span": Quantity(0, "m")}
            raise InputError(Message("no_span", text, details, "give it, in {span.unit}"), "proof_load")
        checked["proof_load"] = load
    return checked


def checked_exposure(exposure: object, beam: Beam) -> Exposure:
    given = _present(exposure, "exposure", _OF_EXPOSURE)
    if not given:
        return {}
    if not (isinstance(name := given.get("class"), str) and name in CLASSES):
        found = "missing" if name is None else f"{quoted(name, 40)}"
        details = {"value": found, "choices": ", ".join(CLASSES)}
        text, remedy = "The exposure's class is {value}", "use one with a source, {choices}"
        raise InputError(Message("not_a_choice", text, details, remedy), "class")
    checked: dict[str, Any] = {"class": name}
    for key, field in EXPOSURE_FIELDS.items():
        if key in given:
            checked[key] = _number(given[key], field, key)
        elif key in _NEEDED:
            details = {"field": key, "what": field.title.lower()}
            raise InputError(Message("missing", "The exposure's {field} is missing", details, "give the {what}"), key)
    _require_room(checked, beam)
    edits = _edited_parameters(given.get("parameters"), checked)
    return checked | {"parameters": edits} if edits else checked


def _require_room(exposure: Exposure, beam: Beam) -> None:
    cover, stirrup, room = exposure["cover"], exposure.get("stirrup", 0), float(np.max(beam.h - beam.d))
    lengths = {"cover": cover, "stirrup": stirrup, "room": room, "most": max(room - exposure.get("bar", 20) / 2, 0)}
    details = {name: Quantity(length, "mm") for name, length in lengths.items()}
    if cover > room + 1e-6:
        text = "`cover` is {cover}, deeper than the bars at h − d = {room}"
        raise InputError(Message("deep_cover", text, details, "give at most {most}, or correct `h` and `d`"), "cover")
    if stirrup >= cover:
        text = "`stirrup` is {stirrup} and `cover` is {cover}"
        remedy = "measure the cover to the main bars, so that it includes the stirrup"
        raise InputError(Message("thick_stirrup", text, details, remedy), "stirrup")


def _edited_parameters(edits: object, exposure: Exposure) -> dict[str, dict[str, float]]:
    usual, checked = parameters_of(exposure), {}
    for name, parts in _present(edits, "parameters", tuple(usual)).items():
        given = _present(parts, f"parameters.{name}", ("mean", "std"))
        if name == "cover" and "mean" in given:
            text, remedy = "parameters.cover has a mean", "give that as the exposure's cover"
            raise InputError(Message("given_twice", text, remedy=remedy), "parameters")
        require_within(given.get("mean", usual[name].mean), usual[name].limits, _about("mean", name), "parameters")
        row = usual[name].edited(**given)
        widest = {"normal": row.limits[1] - row.limits[0], "beta": 0.9 * (row.mean * (1 - row.mean)) ** 0.5}
        std, most = row.std, widest.get(row.distribution, 5 * row.mean)
        if not (is_number(std) and 0 <= std <= most):
            remedy = "with a mean of {mean}, give a number from 0 to {most:.3g}"
            limits = {"mean": Quantity(row.mean, row.unit), "most": Quantity(most, row.unit)}
            raise refusal("out_of_range", "parameters", std, remedy, _about("std", name), **limits)
        if given:
            checked[name] = {part: float(value) for part, value in given.items()}
    return checked


def _about(part: str, name: str) -> Message:
    return Message("", "The {part} of `{name}`", {"part": part, "name": name})


def _present(values: object, what: str, keys: tuple[str, ...]) -> dict[str, Any]:
    field = what.partition(".")[0]
    given = require_mapping({} if values is None else values, field, what)
    for key in given:
        require_choice(key, keys, field, f"A key of {what}")
    return {key: value for key, value in given.items() if value is not None}


def _number(value: object, field: Field, key: str, what: str = "") -> float:
    low, high = field.limits
    if is_number(value) and low <= value <= high:
        return float(value)
    found = field.of(float(value)) if is_number(value) and abs(value) < 1e300 else f"{quoted(value, 40)}"
    details: dict[str, Detail] = {
        "field": key,
        "what": what,
        "value": found,
        "low": field.of(low),
        "high": field.of(high),
    }
    text = "{what} is {value}" if what else "`{field}` is {value}"
    raise InputError(Message("out_of_range", text, details, "give a number from {low.bare} to {high}"), key)
