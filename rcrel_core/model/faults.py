"""What makes a beam impossible."""

from collections.abc import Iterator, Mapping
from itertools import chain
from string import Formatter
from typing import Any, NamedTuple

import numpy as np

from ..mechanics.spans import TWO_SECTIONS
from ..messages import Detail, Message
from ..numeric import Flag, anywhere
from .fields import LISTS, NUMBERS

GIVEN_EFFECTS = {"M": ("Mg", "Mq", "Msnow"), "M_span": ("Mg_span", "Mq_span", "Msnow_span"), "V": ("Vg", "Vq", "Vsnow")}
LINE_AND_POINT_LOADS = ("gk", "qk", "Pg", "Pq")  # without snow
OF_ONE_SPAN = ("span", "left_span", "right_span")
OVERHANGS = ("left_overhang", "right_overhang")
SPAN_LOADS = ("gk", "qk", "sk", "Pg", "Pq")

Values = Mapping[str, Any]  # a beam's inputs by name: numbers, arrays, words and flags

# By kind, the text and the remedy. They may quote any input, and the faulty one's field, value, low and high.
_WORDS = {
    "out_of_range": ("`{field}` is {value}", "give a value from {low.bare} to {high:,.0f}"),
    "bars_outside": ("`d` is {d} and `h` is {h}", "the bars must lie inside the beam, so make `d` less than `h`"),
    "top_bars_too_deep": ("`dc` is {dc} and `d` is {d}", "make `dc` less than `d`"),
    "top_bars_not_placed": (
        "`h` is {h} and `d` is {d}, which puts the top bars (at h − d) below the bottom ones",
        "give `dc`",
    ),
    "too_much_steel": (
        "`{field}` is {value}",
        "with any other bars it takes over a quarter of the {b.bare} × {h} section. Use less steel or a larger section",
    ),
    "half_a_flange": ("`{field}` is missing", "a flange needs both `bf` and `hf`"),
    "narrow_flange": ("`bf` is {bf} and `b` is {b}", "make the flange at least as wide as the web"),
    "deep_flange": ("`hf` is {hf} and `d` is {d}", "make the flange thinner than `d`"),
    "no_spacing": ("`sv` is missing", "give the spacing of the stirrups in {low.unit}, or set `Asv` to 0"),
    "no_loads": ("The beam has no loads", "give `gk` and `qk` in {low.unit}, or `Mg`, `Mq`, `Vg` and `Vq`"),
    "no_span": ("`span` is missing", "`{other}` needs it, in {low.unit}"),
    "point_load_off_span": (
        "`Px` is {Px}, which is off the span of {span}",
        "put the point load between 0 and the span",
    ),
    "point_load_off_beam": (
        "`Px` is {Px}, which is off the beam",
        "measure it from the first support, and put it between the beam's two ends",
    ),
    "beside_spans": ("`{field}` is {value}, but `spans` takes its place", "leave out one of them"),
    "given_with_spans": (
        "`{field}` is {value}, but it belongs to one span and `spans` is given",
        "give the loads along the beam, or check that span by itself",
    ),
    "not_on_simple_supports": ("The support is {support}, but `spans` lie on simple supports", "leave out one of them"),
    "no_spans": ("`{field}` is {value}, but `spans` is missing", "give the lengths there, even of a single span"),
    "too_few_places": ("`{field}` is missing", "give a value for every {other}"),
    "too_many_places": ("`{field}` is {value}, but the beam has no such place", "give one value for every {other}"),
    "no_top_steel": ("`{field}` is {value}, but the beam hogs there", "give the top steel over that support"),
    "snow_alone": ("`{field}` is missing", "`{other}` needs it, or give the snow along the span as `sk`"),
    "not_continuous": ("`{field}` is {value} but the support is {support}", "choose continuous, or remove `{field}`"),
    "one_section": (
        "`{field}` is {value} but a {support} beam has one section",
        "give it as `{other}`, or change the support",
    ),
    "no_neighbour": (
        "`left_span` is missing",
        "a continuous beam needs a neighbour, so give `left_span` or `right_span` in {low.unit}",
    ),
}


class Fault(NamedTuple):
    kind: str
    field: str
    where: Flag  # the entries of a batch that have it
    other: str = ""  # a second input that it concerns

    def message(self, values: Values, entry: int) -> Message:
        """With the values of one entry of the batch."""
        text, remedy = _WORDS[self.kind]
        details: dict[str, Detail] = {"field": self.field, "other": self.other, "support": values.get("support", "")}
        if field := NUMBERS.get(self.field):
            details["low"], details["high"] = map(field.of, field.limits)
        quoted = {name.partition(".")[0] for _, name, _, _ in Formatter().parse(text + remedy) if name}
        for name in quoted - details.keys():
            key = self.field if name == "value" else name
            details[name] = NUMBERS[key].of(float(np.broadcast_to(values[key], np.shape(self.where)).flat[entry]))
        return Message(self.kind, text, details, remedy)


def faults(values: Values) -> Iterator[Fault]:
    """Everything that makes some beam of a batch impossible, the most basic first."""
    for name, field in NUMBERS.items():
        low, high = field.limits
        if name in values and anywhere(outside := np.logical_not((values[name] >= low) & (values[name] <= high))):
            yield Fault("out_of_range", name, outside)
    along = _in_the_spans if "spans.1" in values else _in_the_span
    yield from (
        fault for fault in (*_in_the_section(values), *_in_the_loads(values), *along(values)) if anywhere(fault.where)
    )


def _in_the_section(v: Values) -> Iterator[Fault]:
    b, h, d, top_steel = v["b"], v["h"], v["d"], v.get("Asc", 0)
    yield Fault("bars_outside", "d", d >= h)
    if "dc" in v:
        yield Fault("top_bars_too_deep", "dc", (v["dc"] >= d) & (top_steel > 0))
    else:
        yield Fault("top_bars_not_placed", "dc", (h - d >= d) & (top_steel > 0))
    crowded = v["As"] + top_steel > b * h / 4
    yield Fault("too_much_steel", "As", crowded & (v["As"] >= top_steel))
    yield Fault("too_much_steel", "Asc", crowded & (v["As"] < top_steel))
    for name, other in (("bf", "hf"), ("hf", "bf")):
        yield Fault("half_a_flange", name, other in v and name not in v)
    if "bf" in v and "hf" in v:
        yield Fault("narrow_flange", "bf", v["bf"] < b)
        yield Fault("deep_flange", "hf", v["hf"] >= d)
    if "sv" not in v:
        yield Fault("no_spacing", "sv", v.get("Asv", 0) > 0)
    for name in ("As_span", *LISTS["As_spans"], *LISTS["As_supports"]):
        if name in v:
            yield Fault(
                "too_much_steel", name, v[name] + (top_steel if name in LISTS["As_supports"] else 0) > b * h / 4
            )


def _in_the_loads(v: Values) -> Iterator[Fault]:
    yield Fault("no_loads", "gk", not any(name in v for name in (*SPAN_LOADS, *chain(*GIVEN_EFFECTS.values()))))


def _in_the_spans(v: Values) -> Iterator[Fault]:
    spans = [v[name] for name in LISTS["spans"] if name in v]
    left, right = (v.get(name, 0) for name in OVERHANGS)
    for name in OF_ONE_SPAN:
        yield Fault("beside_spans", name, name in v)
    yield Fault("not_on_simple_supports", "support", v.get("support", "simple") not in ("simple", "continuous"))
    for name in chain(*GIVEN_EFFECTS.values()):
        yield Fault("given_with_spans", name, name in v)
    yield Fault("point_load_off_beam", "Px", (v.get("Px", 0) < -left) | (v.get("Px", 0) > sum(spans) + right + 1e-9))
    for items, count, place in (
        (LISTS["As_spans"], len(spans), "span"),
        (LISTS["As_supports"], len(spans) + 1, "support, the two ends included"),
    ):
        for index, name in enumerate(items if items[0] in v else ()):
            yield Fault(
                "too_few_places" if index < count else "too_many_places", name, (name in v) != (index < count), place
            )
    hogs = (left > 0, *[True] * (len(spans) - 1), right > 0)
    for name, needed in zip(LISTS["As_supports"], hogs, strict=False):
        yield Fault("no_top_steel", name, needed & (v.get(name, np.inf) < NUMBERS["As"].limits[0]))


def _in_the_span(v: Values) -> Iterator[Fault]:
    support = v.get("support", "simple")
    for name in (*OVERHANGS, LISTS["As_supports"][0], LISTS["As_spans"][0]):
        yield Fault("no_spans", name, v.get(name, 0) > 0 if name in OVERHANGS else name in v)
    for name in (*SPAN_LOADS, "Px", "left_span", "right_span"):
        yield Fault("no_span", "span", name in v and "span" not in v, name)
    yield Fault("point_load_off_span", "Px", (v.get("Px", 0) < 0) | (v.get("Px", 0) > v.get("span", np.inf)))
    for permanent, imposed, snow in GIVEN_EFFECTS.values():
        yield Fault("snow_alone", permanent, snow in v and permanent not in v and imposed not in v, snow)
    for name in ("left_span", "right_span"):
        yield Fault("not_continuous", name, support != "continuous" and v.get(name, 0) > 0)
    for name in ("As_span", *GIVEN_EFFECTS["M_span"]):
        refused = name in v and support not in TWO_SECTIONS and v[name] > 0
        yield Fault("one_section", name, refused, name.removesuffix("_span"))
    if support == "continuous" and "As_span" not in v:
        yield Fault("no_neighbour", "left_span", v.get("left_span", 0) + v.get("right_span", 0) == 0)
