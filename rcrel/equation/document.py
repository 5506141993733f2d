"""A problem's file. A page holds the same content, even while it cannot be solved, so that it can be mended."""

import json
from collections.abc import Mapping
from typing import Any

from rcrel_core.case_file import read_json, require_format
from rcrel_core.errors import InputError, is_number, refusal, require_choice, require_mapping, require_within
from rcrel_core.messages import Message
from rcrel_core.model.case import LONGEST_NAME, METHODS
from rcrel_core.model.edits import pairs_from
from rcrel_core.model.targets import TARGET_LIMITS, USUAL_ULTIMATE

from .formulas import MOST_VARIABLES, SIDES
from .variables import well_formed

FORMAT = 1
LONGEST_UNIT = 20
Document = dict[str, Any]
_USUAL: Document = {"name": "", "unit": "", "correlation": [], "method": "form", "target": USUAL_ULTIMATE.beta}
_KEYS = ("format", *SIDES, "variables", *_USUAL)


def read_document(data: bytes, encoding: str | None = None) -> Document:
    return whole_document(read_json(data, "problem", encoding))


def whole_document(content: object) -> Document:
    """With every key, each of the right kind. The formulas are not read yet."""
    given = require_mapping(content, "", "The problem")
    if "beam" in given:
        remedy = "open it on a beam's page, or with rcrel check"
        raise InputError(Message("wrong_type", "This is the case file of a beam, and not a problem", remedy=remedy))
    require_format(given.get("format"), FORMAT, "problem")
    for key in given:
        require_choice(key, _KEYS, "", "A key of the problem")
    document: Document = {"format": FORMAT} | {side: _formula(given.get(side), side) for side in SIDES}
    variables = require_mapping(given.get("variables", {}), "variables")
    if len(variables) > MOST_VARIABLES:
        counts = {"count": len(variables), "most": MOST_VARIABLES}
        raise InputError(
            Message("too_many", "There are {count:,} variables", counts, "give at most {most}"), "variables"
        )
    document["variables"] = {name: well_formed(name, variable) for name, variable in variables.items()}
    document |= {key: given.get(key, usual) for key, usual in _USUAL.items()}
    for key, most in (("name", LONGEST_NAME), ("unit", LONGEST_UNIT)):
        if not (isinstance(document[key], str) and len(document[key]) <= most):
            raise refusal("too_long", key, document[key], "give a text of at most {most} characters", most=most)
        document[key] = document[key].encode(errors="replace").decode()
    require_choice(document["method"], METHODS, "method")
    require_within(document["target"], TARGET_LIMITS["beta"], "target", "target")
    document["correlation"] = _correlation(document["correlation"], variables)
    return document


def _formula(text: object, side: str) -> str:
    if not (isinstance(text, str) or is_number(text)):
        raise refusal("wrong_type", side, text, 'give a formula in quotes; for a margin g, give g and "0"')
    return str(text)


def _correlation(rows: object, variables: Mapping[str, object]) -> list[list]:
    pairs = pairs_from(rows)
    for pair, rho in pairs.items():
        for name in pair:
            require_choice(name, variables, "correlation", "A name in correlation")
        if pair[0] == pair[1] or pair[::-1] in pairs:
            raise refusal("not_a_pair", "correlation", list(pair), "name two different variables, once", "A pair")
        require_within(rho, (-1, 1), f"The correlation of {pair[0]:.40} and {pair[1]:.40}", "correlation")
    return [[*pair, rho] for pair, rho in pairs.items()]


def without_the_usual(document: Document) -> Document:
    return {key: value for key, value in document.items() if key not in _USUAL or value != _USUAL[key]}


def document_text(document: Document) -> str:
    """It spells out every key, so that it outlives a change of the defaults."""
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"
