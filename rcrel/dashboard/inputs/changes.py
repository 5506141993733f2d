"""Edits that change more than one input of the beam. What they take away is put aside, and comes back with it."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import chain

from rcrel.dashboard.shell import session
from rcrel_core.errors import InputError
from rcrel_core.mechanics.spans import TWO_SECTIONS
from rcrel_core.model.faults import GIVEN_EFFECTS, LINE_AND_POINT_LOADS
from rcrel_core.model.loads import load_effects
from rcrel_core.model.members import USUAL_CLIMATE

GIVEN = tuple(chain(*GIVEN_EFFECTS.values()))
NEIGHBOURS, POINT_LOAD = ("left_span", "right_span"), ("Pg", "Pq", "Px")
SNOW = ("sk", *(snow for _, _, snow in GIVEN_EFFECTS.values()))
_IN_THE_SPAN = ("As_span", *GIVEN_EFFECTS["M_span"])
_SPAN, _LINE_LOADS = {"span": 6.0}, {"gk": 10.0, "qk": 10.0}
# What an input needs beside it, if the beam lacks that.
IMPLIED = {"Asv": {"sv": 200.0}} | dict.fromkeys(("gk", "qk", "sk", *POINT_LOAD, *NEIGHBOURS), _SPAN)


def has(*names: str) -> bool:
    return any(name in session.document()["beam"] for name in names)


def set_number(name: str, value: float, implies: dict[str, float] | None = None) -> None:
    session.update_beam(**(implies or IMPLIED.get(name, {})) | session.document()["beam"] | {name: value})


def set_flange(on: bool) -> None:
    """A new flange is part of a slab that the permanent load includes, so its weight is not added again."""
    if session.document()["beam"]["self_weight"]:
        aside = session.aside("beam")
        if on:
            session.update_beam(self_weight=aside.pop("self_weight", "web"))
        else:
            aside["self_weight"] = session.document()["beam"]["self_weight"]
            session.update_beam(self_weight=True)
    _offer(on, ("bf", "hf"), {"bf": 4 * session.document()["beam"]["b"], "hf": 125.0})


def set_point_load(on: bool) -> None:
    _offer(on, POINT_LOAD, {"Pg": 20.0, "Pq": 20.0})
    if not has(*LINE_AND_POINT_LOADS, *GIVEN):
        set_number("gk", 0.0)  # as its slider shows


def set_climate(on: bool) -> None:
    _offer(on, USUAL_CLIMATE, USUAL_CLIMATE)


def set_snow(on: bool) -> None:
    given = {snow: 10.0 for *pair, snow in GIVEN_EFFECTS.values() if has(*pair)}
    _offer(on, ("sk", *given) if on else SNOW, {"sk": 3.0} if has(*LINE_AND_POINT_LOADS) else given, shelf="snow")


def set_support(support: str) -> None:
    span = session.document()["beam"].get("span", _SPAN["span"])
    in_the_span = _IN_THE_SPAN if has(*GIVEN) or support not in TWO_SECTIONS else ["As_span"]
    _offer(support in TWO_SECTIONS, in_the_span, {})
    _offer(support == "continuous", NEIGHBOURS, dict.fromkeys(NEIGHBOURS, span))
    session.update_beam(support=support)


def set_given(on: bool) -> None:
    """Moments and shears start from those of the loads, unless the user had given some before."""
    effects = ["M", "V", *(["M_span"] if session.document()["beam"]["support"] in TWO_SECTIONS else [])]
    names = [name for effect in effects for name in GIVEN_EFFECTS[effect]]
    _offer(
        on, names if on else GIVEN, {name: value for effect in effects for name, value in from_loads(effect).items()}
    )
    if not on and not has(*LINE_AND_POINT_LOADS):
        session.update_beam(**_SPAN | _LINE_LOADS | session.document()["beam"])


def from_loads(effect: str) -> dict[str, float]:
    """The permanent and imposed effects, under the names that give them."""
    values: Iterable = (50.0, 50.0)
    with suppress(InputError):
        values = load_effects(session.current().beam, effect)
    return {name: round(float(value), 2) for name, value in zip(GIVEN_EFFECTS[effect], values, strict=False)}


def _offer(on: bool, names: Iterable[str], usual: Mapping[str, float], shelf: str = "beam") -> None:
    beam, aside = session.document()["beam"], session.aside(shelf)
    if not on:
        aside |= {name: beam[name] for name in names if name in beam}
        session.update_beam(**dict.fromkeys(names))
    elif not has(*names):
        kept = {name: aside[name] for name in names if name in aside}
        for name, value in (kept or usual).items():
            set_number(name, value)
