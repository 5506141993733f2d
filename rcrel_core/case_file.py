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
from .errors import InputError, require_choice, require_mapping
from .model.beam import as_number, batch_shape, beam_from, given
from .model.case import LONGEST_NAME, Case
from .model.edits import STATISTIC_PARTS
from .model.fields import FIELDS

FORMAT = 2
_KEYS = dict.fromkeys(("format", *Case.__dataclass_fields__))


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
        "beam": given(case.beam),
        "targets": {state: target._asdict() for state, target in targets_of(case).items()},
        "statistics": {name: dict(zip(STATISTIC_PARTS, row[:3], strict=True)) for name, row in rows.items()},
        "correlation": [[*pair, rho] for pair, rho in case.correlation.items()],
    }


def from_document(document: Any) -> Case:
    require_format(require_mapping(document, "The case").get("format"))
    for key in document:
        require_choice(key, _KEYS, "A key of the case")
    values = require_mapping(document.get("beam"), "beam")
    beam = beam_from(
        {name: as_number(v, name) if name in FIELDS and v is not None else v for name, v in values.items()}
    )
    settings: dict[str, Any] = {"code": None, **document, "beam": beam, "name": str(document.get("name", "beam"))}
    if settings.pop("format") == 1:  # it knew only the code's own formulas, and no limit on a name
        settings = {"model": "code", **settings, "name": _shortened(settings["name"])}
    case = Case(**settings)
    usual = targets_of(replace(case, targets={}))
    return replace(case, targets={state: own for state, own in targets_of(case).items() if own != usual[state]})


def _shortened(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"


def require_format(version: Any) -> None:
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"This was saved in format {version}, by a newer rcrel: update rcrel, which reads format {FORMAT}.",
            "format",
        )
    if version not in range(1, FORMAT + 1) or isinstance(version, bool):
        raise InputError(f'format is {version!r:.40}: a case starts with "format": {FORMAT}.', "format")


def case_text(case: Case) -> str:
    return json.dumps(to_document(case), indent=1, ensure_ascii=False, default=lambda number: number.item()) + "\n"


def read_case(data: bytes, *, defaults: Mapping[str, Any] | None = None, encoding: str | None = None) -> Case:
    try:
        document = json.loads(decode(data, encoding)[0], object_pairs_hook=_unique)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"The case file is damaged ({error!s:.100}): mend it there, or save it again.") from None
    return from_document({**(defaults or {}), **require_mapping(document, "The case")})


def load_case(path: str | PathLike[str]) -> Case:
    """The case in a file that the dashboard or `save_case` wrote."""
    return read_case(Path(path).read_bytes())


def save_case(case: Case, path: str | PathLike[str]) -> None:
    """Write a case of one beam, for the dashboard, `rcrel check` or `load_case` to open."""
    if batch_shape(case.beam):
        raise InputError(f"beam is a batch of shape {batch_shape(case.beam)}: a case file holds one beam.", "beam")
    Path(path).write_text(case_text(case), encoding="utf-8")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value in pairs:
        if values.setdefault(key, value) != value and value == value:
            raise InputError(f"{key} is given twice, as {values[key]!r:.30} and {value!r:.30}: keep one.", key)
    return values
