"""The input panel: rows that the browser draws, and reports on while they are dragged."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from rcrel.dashboard.shell import courier
from rcrel.figures import units
from rcrel.figures.assets import asset
from rcrel.figures.names import named
from rcrel.figures.text import rich
from rcrel.figures.wording import PAGE
from rcrel_core.errors import InputError
from rcrel_core.model.fields import Field

from .typing import typed_number

_panel = st.components.v2.component("rcrel_panel", js=asset("dashboard/inputs/panel/mount.js"), isolate_styles=False)
_LONGEST_TRACK, _LONGEST_TYPED = 1e9, 200

Changed = Callable[[Any], object]


class Row(NamedTuple):
    shown: dict[str, Any]
    changed: Changed | None = None
    beside: tuple["Row", ...] = ()
    typed: Callable[[str], object] | None = None  # takes text that is no plain number, or raises InputError

    def showing(self, **shown: Any) -> "Row":
        return self._replace(shown=self.shown | shown)

    def with_(self, *others: "Row") -> "Row":
        """The same row, with small controls on its line."""
        return self._replace(beside=others)


def panel(key: str, rows: Iterable[Row], document: Mapping[str, Any] | None = None) -> None:
    """A drag reports `key` as its group, with the `document` if the sliders are a beam's, or else the rows' values."""

    def described(row: Row) -> dict[str, Any]:
        address, refused = f"{key}/{row.shown['name']}", st.session_state.setdefault("refused", {})
        if row.changed:
            courier.expect(address, row.changed)
        if row.typed:
            courier.expect(f"{address}/typed", partial(_take, row.typed, address))
        refusal = {"refused": refused[address]} if address in refused else {}
        return row.shown | refusal | {"beside": [described(other) for other in row.beside]}

    data = {"group": key, "rows": [described(row) for row in rows], "document": document, "applied": courier.applied()}
    _panel(key=f"panel-{key}", data=data)


def _take(typed: Callable[[str], object], address: str, text: object) -> None:
    """A text that is refused goes back to its box, with the reason."""
    st.session_state.refused.pop(address, None)
    try:
        typed(str(text).strip()[:_LONGEST_TYPED])
    except InputError as error:
        st.session_state.refused[address] = [text, PAGE.say(error.message)]


def _row(kind: str, name: str, label: str, changed: Changed | None = None, **shown: Any) -> Row:
    plain = label.replace("_", "")
    return Row({"kind": kind, "name": name, "label": plain, "html": rich(label)} | shown, changed)


def heading(label: str) -> Row:
    return _row("heading", f"heading-{label}", label)


def fold(name: str, label: str, is_open: bool, changed: Changed, *, help: str = "") -> Row:
    """A heading that opens and closes its part."""
    return _row("fold", name, label, lambda on: changed(bool(on)), value=is_open, help=help)


def strip(name: str, *controls: Row) -> Row:
    return _row("strip", name, "").with_(*controls)


def slider(
    name: str,
    label: str,
    value: float,
    span: tuple[float, float, float],
    changed: Changed,
    *,
    symbol: str = "",
    unit: str = "",
    help: str = "",
    limits: tuple[float, float] | None = None,
    carries: tuple[str, int] | None = None,
    shorthand: Callable[[str], bool] | None = None,
    unset: bool = False,
    path: tuple[str | int, ...] | None = None,
    implies: Mapping[str, float] | None = None,
) -> Row:
    """`span` is the track's low, high and step. Values go in and come back metric, whichever units are shown.

    Any value within `limits` may be typed, as a sum or with a unit, and the track stretches to hold it. `shorthand` is
    offered such a text first, and says whether it took it. A drag moves the slider that this one `carries` by as much,
    times its sign, as `changed` will. An `unset` value is only a suggestion. In the document that a drag reports, the
    value goes at `path`, and what it `implies` goes beside it if absent.
    """
    shown = units.unit(unit, symbol)
    (low, high, step), held = units.slider(span, shown), min(max(shown.shown(value), -_LONGEST_TRACK), _LONGEST_TRACK)
    if not low <= shown.shown(value) <= high:
        low -= step * max(math.ceil((low - held) / step - 1e-9), 0)
        high += step * max(math.ceil((held - high) / step - 1e-9), 0)
    typed = limits and [round(shown.shown(limit), 9) for limit in limits]
    places = max(9, 3 - math.floor(math.log10(step)))
    track = {"min": round(low, places), "max": round(high, places), "step": step, "size": shown.size, "limits": typed}
    words = {"html": f"{rich(label)} <i>{rich(symbol)}</i>", "unit": shown.name, "help": help}
    moves = {"carries": carries, "unset": unset, "path": path, "implies": implies, "letters": bool(shorthand)}

    def take(text: str) -> None:
        if not (shorthand and shorthand(text)):
            changed(typed_number(text, label, unit, shown, limits))

    row = _row("slider", name, label, lambda new: changed(float(new)), value=value, **track, **words, **moves)
    return row._replace(typed=take)


def field_slider(name: str, field: Field, value: float, changed: Changed, **options: Any) -> Row:
    # The metric symbol decides the unit, so the US one only replaces the words.
    words: dict[str, Any] = {"symbol": field.symbol, "unit": field.unit, "help": field.help}
    label, symbol = named(field).label, named(field).symbol
    row = slider(name, label, float(value), field.usual, changed, **words, **options)
    return row.showing(html=f"{rich(label)} <i>{rich(symbol)}</i>")


def select(
    name: str, label: str, value: Any, names: Mapping[Any, str], changed: Changed, *, help: str = "", empty: str = ""
) -> Row:
    """`empty` is shown while the value is none of those on offer."""
    offered = {str(option): option for option in names}
    options = [[str(option), words] for option, words in names.items()]

    def choose(option: str) -> None:
        if option in offered:
            changed(offered[option])

    return _row("select", name, label, choose, value=str(value), options=options, help=help, empty=empty)


def toggle(name: str, label: str, value: bool, changed: Changed, *, help: str = "") -> Row:
    return _row("toggle", name, label, lambda on: changed(bool(on)), value=bool(value), help=help)


def text(name: str, label: str, value: str, changed: Changed, *, help: str = "", longest: int = 2000) -> Row:
    return _row("text", name, label, lambda new: changed(str(new)[:longest]), value=value, help=help, longest=longest)


def note(name: str, words: str, *, fault: bool = False) -> Row:
    return Row({"kind": "remark", "name": name, "label": words, "fault": fault})


def button(name: str, label: str, pressed: Callable[[], object], *, help: str = "", face: str = "") -> Row:
    """`face` is written on it in place of the label."""
    return _row("button", name, label, lambda _: pressed(), help=help, face=face or label)
