"""The error for input that cannot be used."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any, TypeGuard, TypeVar

import numpy as np

from .messages import Detail, Message, as_message, quoted

_Kind = TypeVar("_Kind")


class InputError(ValueError):
    """Input that cannot be used. Its text names the field, the value and the remedy.

    Args:
        message: what is wrong.
        field: the input at fault, or "" if there is no single one.

    Attributes:
        field: as given.
        kind: a stable word for the fault, such as "out_of_range"; "" for one that has none.
        quantities: what its text quotes, by name. A measured one has a `value` and a metric `unit`.

    >>> from rcrel import Beam, InputError
    >>> try:
    ...     Beam(b=300, h=550, d=600, As=1257, fck=30, fy=500, span=6, gk=18, qk=12)
    ... except InputError as error:
    ...     print(error.field, error.kind, error.quantities["h"].value)
    d bars_outside 550.0
    """

    def __init__(self, message: str | Message, field: str = ""):
        self.message, self.field = as_message(message), field
        super().__init__(str(self.message))

    @property
    def kind(self) -> str:
        return self.message.kind

    @property
    def quantities(self) -> Mapping[str, Detail]:
        return self.message.quantities


def refusal(kind: str, field: str, value: object, remedy: str, what: str | Message = "", **more: Detail) -> InputError:
    """The usual error: "`what` is `value`: `remedy`." `what` is the field's own name unless it is given."""
    details = {"field": field, "what": what, "value": f"{quoted(value, 60)}", **more}
    return InputError(Message(kind, "{what} is {value}" if what else "`{field}` is {value}", details, remedy), field)


def is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float | np.integer | np.floating) and not isinstance(value, bool)


def require_choice(value: object, choices: Collection[str], field: str, what: str = "") -> None:
    if isinstance(value, str) and value in choices:
        return
    close = [name for name in choices if name.lower() == str(value).lower()]
    close += get_close_matches(str(value), list(choices), n=1)
    remedy = "did you mean {closest}? The choices are {choices}" if close else "use one of {choices}"
    raise refusal(
        "not_a_choice", field, value, remedy, what or field, closest=next(iter(close), ""), choices=", ".join(choices)
    )


def require_mapping(value: object, field: str, what: str = "") -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise refusal("not_a_mapping", field, value, "give names and values in braces", what or field)
    return value


def require_within(value: object, limits: tuple[float, float], what: str | Message, field: str) -> float:
    low, high = limits
    if not (is_number(value) and low <= value <= high):
        raise refusal(
            "out_of_range", field, value, "give a number from {low:,.10g} to {high:,.10g}", what, low=low, high=high
        )
    return value


def require_kind(value: object, kind: type[_Kind], field: str, remedy: str = "") -> _Kind:
    if not isinstance(value, kind):
        found = {"field": field, "found": type(value).__name__, "wanted": kind.__name__}
        raise InputError(
            Message("wrong_type", "`{field}` is of type {found}", found, remedy or "give a {wanted}"), field
        )
    return value


def shape_error(what: str, shapes: Mapping[str, tuple[int, ...]]) -> InputError:
    details = {"what": what, "shapes": str(shapes)}
    return InputError(
        Message("shapes_differ", "The {what} have shapes {shapes}", details, "give shapes that broadcast")
    )
