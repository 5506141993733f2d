"""Case files. Every released format must go on opening."""

import json
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from .assessment.states import targets_of
from .encoding import decode
from .errors import InputError, refusal, require_choice, require_mapping
from .messages import Message, quoted
from .model.beam import Beam, as_number, as_numbers, beam_from, given
from .model.case import LONGEST_NAME, Case, checked, require_one
from .model.edits import STATISTIC_PARTS
from .model.fields import ITEMS, LISTS, NUMBERS, listed

FORMAT = 2
_KEYS = ("format", *Case.__dataclass_fields__)


def to_document(case: Case, *, complete: bool = True) -> dict[str, Any]:
    """`complete` writes every statistic, edited or not, so that the case outlives a change of defaults."""
    rows = case.rows if complete else case.statistics
    return {
        "format": FORMAT,
        "name": case.name,
        "code": case.code,
        "uncertainty": case.uncertainty,
        "method": case.method,
        **({"samples": case.samples} if case.samples else {}),
        "model": case.model,
        "factors": dict(case.factors),
        "combination": case.combination,
        "units": case.units,
        "evidence": deepcopy(dict(case.evidence)),
        "exposure": deepcopy(dict(case.exposure)),
        "beam": listed(given(case.beam)),
        "targets": {state: target._asdict() for state, target in targets_of(case).items()},
        "statistics": {name: dict(zip(STATISTIC_PARTS, row[:3], strict=True)) for name, row in rows.items()},
        "correlation": [[*pair, rho] for pair, rho in case.correlation.items()],
        **({"labels": dict(case.labels)} if case.labels else {}),
    }


def from_document(document: object) -> Case:
    document = require_mapping(document, "", "The case")
    require_format(document.get("format"))
    for key in document:
        require_choice(key, _KEYS, "", "A key of the case")
    values = require_mapping(document.get("beam"), "beam")
    for name in values.keys() & ITEMS.keys():
        require_choice(name, Beam.__dataclass_fields__, "beam", "A beam key")
    beam = beam_from({name: _of_one_beam(value, name) for name, value in values.items()})
    settings: dict[str, Any] = {"code": None, **document, "beam": beam, "name": str(document.get("name", "beam"))}
    if settings.pop("format") == 1:  # it knew only the code's own formulas, and no limit on a name
        settings = {"model": "code", **settings, "name": _shortened(settings["name"])}
    case = Case(**settings)
    require_one(case, "a case file holds one beam")
    usual = targets_of(replace(case, targets={}))
    return replace(case, targets={state: own for state, own in targets_of(case).items() if own != usual[state]})


def _of_one_beam(value: object, name: str) -> object:
    """A file holds no batch."""
    if value is None:
        return None
    return as_numbers(value, name) if name in LISTS else as_number(value, name) if name in NUMBERS else value


def _shortened(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"


def require_format(version: object, newest: int = FORMAT, what: str = "case") -> None:
    if isinstance(version, int) and version > newest:
        text, remedy = "This was saved in format {found}, by a newer rcrel", "update rcrel, which reads format {known}"
        raise InputError(Message("newer_format", text, {"found": version, "known": newest}, remedy), "format")
    if version not in range(1, newest + 1) or isinstance(version, bool):
        raise refusal("not_a_choice", "format", version, f'a {what} starts with "format": {{known}}', known=newest)


def case_text(case: Case) -> str:
    return json.dumps(to_document(case), indent=1, ensure_ascii=False, default=lambda number: number.item()) + "\n"


def read_case(data: bytes, *, defaults: Mapping[str, Any] | None = None, encoding: str | None = None) -> Case:
    document = require_mapping(read_json(data, "case", encoding), "", "The case")
    return from_document({**(defaults or {}), **document})


def read_json(data: bytes, what: str, encoding: str | None = None) -> object:
    content = decode(data, encoding)[0]
    if content.strip() and "{" not in content:
        raise InputError(Message("damaged_file", f"This is not a {what} file", remedy="give the JSON that rcrel saves"))
    try:
        return json.loads(content, object_pairs_hook=_unique)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        text, remedy = f"The {what} file is damaged ({{reason:.100}})", "mend it there, or save it again"
        raise InputError(Message("damaged_file", text, {"reason": str(error)}, remedy)) from None


def load_case(path: str | PathLike[str]) -> Case:
    """Read a case file, of this release or any earlier one.

    Args:
        path: of a file that the dashboard or `save_case` wrote.

    Raises:
        InputError: if it holds no case that can be used.

    >>> from rcrel import Beam, Case, load_case, save_case
    >>> beam = Beam(b=300, h=550, d=500, As=1257, fck=30, fy=500, span=6, gk=18, qk=12)
    >>> save_case(Case(beam, "ec2", name="B1"), "b1.json")
    >>> load_case("b1.json").name
    'B1'
    """
    return read_case(as_path(path, "path").read_bytes())


def save_case(case: Case, path: str | PathLike[str]) -> None:
    """Write a case file, for the dashboard, `rcrel check` or `load_case` to open. It is metric, and JSON.

    Args:
        case: of one beam, not a batch.
        path: of the file, which is replaced if it exists.

    >>> from rcrel import Beam, Case, load_case, save_case
    >>> case = Case(Beam(b=300, h=550, d=500, As=1257, fck=30, fy=500, span=6, gk=18, qk=12), "ec2")
    >>> save_case(case, "beam.json")
    >>> load_case("beam.json") == case
    True
    """
    case = checked(case)
    require_one(case, "a case file holds one beam")
    as_path(path, "path").write_text(case_text(case), encoding="utf-8")


def as_path(path: object, field: str, remedy: str = "give the name of a file") -> Path:
    if not isinstance(path, str | PathLike):
        raise refusal("wrong_type", field, path, remedy)
    return Path(path)


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    values: dict[str, object] = {}
    for key, value in pairs:
        if values.setdefault(key, value) != value and value == value:
            details = {"field": key, "first": f"{quoted(values[key], 30)}", "second": f"{quoted(value, 30)}"}
            text = "{field:.60} is given twice, as {first} and {second}"
            raise InputError(Message("given_twice", text, details, "keep one"), key)
    return values
