"""What makes a beam impossible."""

from collections.abc import Iterator, Mapping
from string import Formatter
from typing import Any, NamedTuple

import numpy as np

from ..mechanics.spans import TWO_SECTIONS
from ..messages import Detail, Message
from ..numeric import Flag
from .fields import FIELDS

GIVEN_EFFECTS = {"M": ("Mg", "Mq", "Msnow"), "M_span": ("Mg_span", "Mq_span", "Msnow_span"), "V": ("Vg", "Vq", "Vsnow")}
LINE_AND_POINT_LOADS = ("gk", "qk", "Pg", "Pq")  # without snow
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
        (text, remedy), field = _WORDS[self.kind], FIELDS[self.field]
        details: dict[str, Detail] = {"field": self.field, "other": self.other, "support": values.get("support", "")}
        details["low"], details["high"] = map(field.of, field.limits)
        quoted = {name.partition(".")[0] for _, name, _, _ in Formatter().parse(text + remedy) if name}
        for name in quoted - details.keys():
            key = self.field if name == "value" else name
            details[name] = FIELDS[key].of(float(np.broadcast_to(values[key], np.shape(self.where)).flat[entry]))
        return Message(self.kind, text, details, remedy)


def faults(values: Values) -> Iterator[Fault]:
    """Everything that makes some beam of a batch impossible, the most basic first."""
    for name, field in FIELDS.items():
        low, high = field.limits
        if name in values and np.any(outside := np.logical_not((values[name] >= low) & (values[name] <= high))):
            yield Fault("out_of_range", name, outside)
    yield from (fault for fault in (*_in_the_section(values), *_in_the_span(values)) if np.any(fault.where))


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
    yield Fault("too_much_steel", "As_span", v.get("As_span", 0) > b * h / 4)


def _in_the_span(v: Values) -> Iterator[Fault]:
    support = v.get("support", "simple")
    loaded = any(name in v for names in (SPAN_LOADS, *GIVEN_EFFECTS.values()) for name in names)
    yield Fault("no_loads", "gk", not loaded)
    for name in (*SPAN_LOADS, "Px", "left_span", "right_span"):
        yield Fault("no_span", "span", name in v and "span" not in v, name)
    yield Fault("point_load_off_span", "Px", v.get("Px", 0) > v.get("span", np.inf))
    for permanent, imposed, snow in GIVEN_EFFECTS.values():
        yield Fault("snow_alone", permanent, snow in v and permanent not in v and imposed not in v, snow)
    for name in ("left_span", "right_span"):
        yield Fault("not_continuous", name, support != "continuous" and v.get(name, 0) > 0)
    for name in ("As_span", *GIVEN_EFFECTS["M_span"]):
        refused = name in v and support not in TWO_SECTIONS and v[name] > 0
        yield Fault("one_section", name, refused, name.removesuffix("_span"))
    if support == "continuous" and "As_span" not in v:
        yield Fault("no_neighbour", "left_span", v.get("left_span", 0) + v.get("right_span", 0) == 0)
