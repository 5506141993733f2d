"""Edits that change more than one input of the beam. What they take away is put aside, and comes back with it."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import chain
from typing import Any

from rcrel.dashboard.shell import session
from rcrel_core.errors import InputError
from rcrel_core.mechanics.spans import TWO_SECTIONS
from rcrel_core.model.faults import GIVEN_EFFECTS, LINE_AND_POINT_LOADS, OF_ONE_SPAN, OVERHANGS
from rcrel_core.model.fields import ITEMS, LISTS, itemised, listed
from rcrel_core.model.loads import load_effects
from rcrel_core.model.members import USUAL_CLIMATE

GIVEN = tuple(chain(*GIVEN_EFFECTS.values()))
NEIGHBOURS, POINT_LOAD = ("left_span", "right_span"), ("Pg", "Pq", "Px")
SNOW = ("sk", *(snow for _, _, snow in GIVEN_EFFECTS.values()))
_IN_THE_SPAN = ("As_span", *GIVEN_EFFECTS["M_span"])
_SPAN, _LINE_LOADS = {"span": 6.0}, {"gk": 10.0, "qk": 10.0}
_ALONG_SPANS = (*LISTS, *OVERHANGS)


def has(*names: str) -> bool:
    return any(name in session.document()["beam"] for name in names)


def inputs() -> dict[str, Any]:
    """The beam's, with each item of a list under its own name."""
    return itemised(session.document()["beam"])


def has_two_sections() -> bool:
    return has("spans") or session.document()["beam"]["support"] in TWO_SECTIONS


def implied(name: str) -> dict[str, float]:
    """What an input needs beside it, if the beam lacks that."""
    if name in ("gk", "qk", "sk", *POINT_LOAD, *NEIGHBOURS) and not has("spans"):
        return _SPAN
    return {"sv": 200.0} if name == "Asv" else {}


def set_number(name: str, value: float, implies: dict[str, float] | None = None) -> None:
    if name not in ITEMS or name in inputs():  # an edit may arrive after its span has gone
        session.update_beam(**listed((implies or implied(name)) | inputs() | {name: value}))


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
    """Continuous means `spans`. One span between neighbours comes only from a file, a link or a schedule."""
    beam = session.document()["beam"]
    span = beam.get("span") or beam.get("spans", [_SPAN["span"]])[0]
    two_sections, continuous = support in TWO_SECTIONS, support == "continuous"
    _offer(False, NEIGHBOURS, {})
    if continuous and has(*GIVEN):
        set_given(False)
    in_the_span = _IN_THE_SPAN if has(*GIVEN) or not two_sections else ["As_span"]
    _offer(two_sections, in_the_span, {})
    aside = session.aside("spans")
    if continuous and not has("spans"):
        session.update_beam(**aside or {"spans": [span] * 3})
        if beam["support"] == "simple" and not has("As_span"):  # its bars are the bottom ones
            session.update_beam(As_span=beam["As"])
    elif has("spans") and not continuous:
        aside.clear()
        _offer(False, _ALONG_SPANS, {}, shelf="spans")
    session.update_beam(support=support, span=None if continuous else span)


def set_span_count(count: int) -> None:
    """New spans and their steel are like the last."""
    beam = session.document()["beam"]
    lists = {name: (beam[name] + beam[name][-1:] * count)[:count] for name in ("spans", "As_spans") if name in beam}
    if "As_supports" in beam:
        first, *inner, last = beam["As_supports"]
        lists["As_supports"] = [first, *(inner + (inner[-1:] or [beam["As"]]) * count)[: count - 1], last]
    session.update_beam(**lists)


def set_overhangs(on: bool) -> None:
    _offer(on and has("spans"), OVERHANGS, {"left_overhang": 0.0, "right_overhang": 1.5})


def set_place_by_place(on: bool) -> None:
    beam, aside = session.document()["beam"], session.aside("beam")
    count = len(beam.get("spans", ()))
    usual = {"As_supports": [beam["As"]] * (count + 1), "As_spans": [beam.get("As_span", beam["As"])] * count}
    if on and count:
        kept = {name: aside[name] for name, items in usual.items() if len(aside.get(name, ())) == len(items)}
        session.update_beam(**usual | kept | beam)
    else:
        _offer(False, usual, {})


def check_every_span() -> None:
    """One span and its neighbours become `spans`."""
    beam = session.document()["beam"]
    if "span" in beam:
        left, right = (beam.get(name, 0.0) for name in NEIGHBOURS)
        place = {"Px": round(left + beam.get("Px", beam["span"] / 2), 9)} if has(*POINT_LOAD) else {}
        spans = [length for length in (left, beam["span"], right) if length]
        session.update_beam(**dict.fromkeys(OF_ONE_SPAN), spans=spans, **place)


def set_given(on: bool) -> None:
    """Moments and shears start from those of the loads, unless the user had given some before."""
    if on and has("spans"):
        return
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
