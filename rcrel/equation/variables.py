"""A problem's variables, as its file has them: a number, or a distribution's name and its arguments."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from rcrel_core.errors import InputError, is_number, refusal, require_choice, require_within
from rcrel_core.messages import Message
from rcrel_core.model.statistics import DISTRIBUTIONS
from rcrel_core.numeric import Flag, Real
from rcrel_core.reliability import Distribution, Exponential, Uniform

CONSTANT = "constant"
KINDS: dict[str, Callable[..., Distribution]] = DISTRIBUTIONS | {"uniform": Uniform, "exponential": Exponential}
PARTS = {"value": "", "mean": "mean", "cov": "COV", "std": "σ", "lower": "lower end", "upper": "upper end"}
SPREADS = ("cov", "std")
LARGEST = 1e30
_WIDEST = 10.0  # as a COV, of a distribution that is never negative
_FIRST_COV = 0.1  # of a constant that is made random
_OF_ANY_SIGN = (CONSTANT, "normal", "gumbel", "uniform")


def kind_and_parts(variable: Any) -> tuple[str, dict[str, Any]]:
    if not isinstance(variable, Mapping):
        return CONSTANT, {"value": variable}
    return variable["distribution"], {part: value for part, value in variable.items() if part != "distribution"}


def variable_from(kind: str, parts: Mapping[str, Any]) -> Any:
    return parts["value"] if kind == CONSTANT else {"distribution": kind, **parts}


def parts_of(kind: str, spread: str = "cov") -> tuple[str, ...]:
    return {CONSTANT: ("value",), "uniform": ("lower", "upper"), "exponential": ("mean",)}.get(kind, ("mean", spread))


def label_of(name: str, part: str) -> str:
    return f"{name}, {PARTS[part]}" if PARTS[part] else name


def as_another_kind(variable: Any, kind: str, spread: str = "") -> Any:
    """With the same mean and scatter, as far as that allows. `spread` is "cov" or "std"; None is unknown."""
    old, parts = kind_and_parts(variable)
    known = {part: np.nan if value is None else value for part, value in parts.items()}
    if old == "uniform":
        known = {"mean": (known["lower"] + known["upper"]) / 2, "std": (known["upper"] - known["lower"]) / 12**0.5}
    mean = known["value" if old == CONSTANT else "mean"]
    size = abs(mean) or np.nan  # no COV says how far a mean of 0 scatters
    cov = known["std"] / size if "std" in known else known.get("cov", _FIRST_COV if old == CONSTANT else 1.0)
    std = known.get("std", cov * size)
    every = {"value": mean, "mean": mean, "cov": cov, "std": std}
    every |= {"lower": mean - 3**0.5 * std, "upper": mean + 3**0.5 * std}
    wanted = parts_of(kind, spread or ("std" if "std" in parts or mean == 0 else "cov"))
    return variable_from(
        kind, {part: float(f"{every[part]:.12g}") if abs(every[part]) <= LARGEST else None for part in wanted}
    )


def well_formed(name: str, variable: object) -> Any:
    """With its parts in order, each a number or None. Whether they suit each other is left to `require_possible`."""
    kind, parts = CONSTANT, {"value": variable}
    if isinstance(variable, Mapping):
        parts = dict(variable)
        require_choice(parts.get("distribution"), KINDS, "variables", f"The distribution of {name:.40}")
        kind = str(parts.pop("distribution"))
        if kind not in ("uniform", "exponential") and parts.keys() >= set(SPREADS):
            raise _fault("given_twice", name, "{name} has both cov and std", "keep one")
        for part in parts:
            offered = dict.fromkeys(each for spread in SPREADS for each in parts_of(kind, spread))
            require_choice(part, offered, "variables", f"A key of {name:.40}, which is {kind},")
        parts = {part: parts.get(part) for part in parts_of(kind, "std" if "std" in parts else "cov")}
    for part, value in parts.items():
        if value is not None:
            require_within(value, (-LARGEST, LARGEST), f"{label_of(name, part):.60}", "variables")
    return variable_from(kind, {part: float(value) if is_number(value) else None for part, value in parts.items()})


def faults(kind: str, parts: Mapping[str, Real]) -> list[tuple[Flag, str, str]]:
    """Where its values cannot be used, the part at fault, and the remedy."""
    found: list[tuple[Flag, str, str]] = [
        (parts[each] < 0, each, "give 0 or more") for each in SPREADS if each in parts
    ]
    if kind == "uniform":
        found.append((parts["upper"] < parts["lower"], "upper", "give a value no less than the lower end"))
    if kind not in _OF_ANY_SIGN:
        found.append((parts["mean"] <= 0, "mean", f"give a positive value, as the {kind} distribution needs"))
    if "cov" in parts:
        found.append(((parts["mean"] == 0) & (parts["cov"] > 0), "cov", "give σ instead, since the mean is 0"))
        found.append((parts["cov"] > _WIDEST, "cov", f"give a share of at most {_WIDEST:g}, such as 0.15 for 15 %"))
    if "std" in parts and kind not in _OF_ANY_SIGN:
        found.append((parts["std"] > _WIDEST * parts["mean"], "std", f"give at most {_WIDEST:g} times the mean"))
    return found


def require_possible(name: str, variable: Any) -> None:
    kind, parts = kind_and_parts(variable)
    for part in (part for part, value in parts.items() if value is None):
        raise _fault("missing", label_of(name, part), "{name} is missing", "give a number")
    for where, part, remedy in faults(kind, parts):
        if np.any(where):
            raise refusal("out_of_range", "variables", parts[part], remedy, f"{label_of(name, part)},")


def distribution_of(kind: str, parts: Mapping[str, Real]) -> Distribution | Real:
    return parts["value"] if kind == CONSTANT else KINDS[kind](**parts)


def _fault(kind: str, name: str, text: str, remedy: str) -> InputError:
    return InputError(Message(kind, text, {"name": name[:60]}, remedy), "variables")
