"""Putting a live view on a page.

A view is a pure function from a case, or from the values of sliders, to named pieces: HTML, or exhibits. The page run
puts each piece in its place. During a drag `frames` calls the same function, and live.js swaps the pieces.
"""

import re
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import Enum
from functools import partial
from html import escape
from typing import Any, NamedTuple, Protocol

import numpy as np
import streamlit as st

from rcrel.dashboard.shell import courier, display
from rcrel.figures import markup, units
from rcrel.figures.caption import caption
from rcrel.figures.charts import chart_json
from rcrel.figures.charts.axes import Axes, key_of
from rcrel.figures.exhibits import Exhibit, Listing, Verbatim
from rcrel.figures.names import field_of
from rcrel.figures.text import amount, rich, uncapitalised
from rcrel.figures.wording import PAGE
from rcrel.studies.base import Assumption
from rcrel_core.assessment.drag import Drag
from rcrel_core.case_file import from_document
from rcrel_core.errors import InputError, is_number, require_mapping, require_within
from rcrel_core.explore.sweeps import INPUTS, changed_case, input_value, range_of
from rcrel_core.model.beam import given
from rcrel_core.model.case import Case

from .frames import Channel, Frame


class Hand(NamedTuple):
    on: str  # the input that was moved last, or ""
    drag: Drag | None = None  # while it is still on the slider,
    moving: bool = False  # and has not come to rest there


class Later(Enum):
    """In place of a piece that is too slow for a frame. Each value is the frame's list of their names."""

    AT_REST = "left"  # the last one stays, dimmed
    ON_RELEASE = "waiting"  # its place says so


Piece = str | Exhibit
Offer = Piece | Later | Callable[[], Piece]  # a function is left until the hand rests, if unseen or the server crowded
Pieces = Mapping[str, Offer]
BeamView = Callable[[Case, Hand], Pieces]


class Put(Protocol):
    def __call__(self, name: str, fit: bool = False) -> None: ...


PLAY_FRAMES = 41
GAP = "h_minus_d"  # the row that moves d alone
_MOVES = {"h": "d", GAP: "d"}  # the curve of d is that of either depth
QUICK_METHODS = ("form", "fosm")  # under any other a frame is FORM's, and says so


@contextmanager
def beam_view(view: BeamView, case: Case, play: str = "") -> Iterator[Put]:
    """Yields the function that puts a piece on the page. `play` is the input that a Play button sweeps."""
    drag = Drag()

    def frame(request: Mapping[str, Any], deadline: float) -> dict[str, Any]:
        if play and "step" in request:
            return _played(view, case, play, request["step"], axes)
        moved, moving = from_document(request.get("document")), not request.get("whole")
        name, notch = str(request.get("name")), request.get("notch")
        drag.notch = float(notch) if is_number(notch) and 1e-9 < notch < 1e9 else 0.0
        hand = Hand(_MOVES.get(name, name), drag if moving else Drag(), moving)
        unseen = request["unseen"] if moving and isinstance(request.get("unseen"), list) else ()
        return _rendered(view(_quick(moved), hand), axes, deadline=deadline, unseen=unseen, table=None)

    yield partial(_put, view(case, Hand(in_hand(case))), caption(case))
    axes = display.every_axes()
    sweep = {"count": PLAY_FRAMES, "start": _play_values(case, play)[1]} if play else None
    _connect(frame, group="beam", play=sweep)


@contextmanager
def slider_view(
    view: Callable[..., Pieces],
    offered: Mapping[str, Assumption],
    group: str,
    values: Mapping[str, Any],
    context: str = "",
) -> Iterator[Put]:
    """For the sliders that `widgets.assumptions(offered, group)` drew. The view takes their values as keywords."""

    def frame(request: Mapping[str, Any], deadline: float) -> dict[str, Any]:
        moved, sent = dict(values), require_mapping(request.get("values"), "values")
        for name, each in offered.items():
            if each.span and name in sent:
                require_within(sent[name], each.span[:2], each.label, name)
                moved[name] = round(sent[name]) if each.is_whole else float(sent[name])
        return _rendered(view(**moved), axes, deadline=deadline, table=None)

    yield partial(_put, view(**values), context)
    axes = display.every_axes()
    _connect(frame, group=group)


def in_hand(case: Case) -> str:
    """The input that was moved last, or "" after a change of many."""
    now = given(case.beam) | {
        f"{name}.{part}": getattr(row, part) for name, row in case.rows.items() for part in ("cov", "bias")
    }
    before, st.session_state["in-hand"] = st.session_state.get("in-hand", now), now
    if moved := {_MOVES.get(name, name) for name in INPUTS if now.get(name) != before.get(name)}:
        st.session_state.hand = moved.pop() if len(moved) == 1 else ""
    return st.session_state.get("hand", "")


def notes(texts: Iterable[str], kind: str = "warning") -> str:
    """A box of sentences as a piece, in place of `st.warning` or, with the kind "info", `st.info`. **Bold** works."""
    lines = "".join(f"<p>{rich(text) if isinstance(text, Verbatim) else emphasised(rich(text))}</p>" for text in texts)
    return lines and f'<div class="rc-note rc-note-{kind}">{lines}</div>'


def emphasised(html: str) -> str:
    return re.sub(r"\*\*(.+?)\*\*", r"<strong>\1</strong>", html)


def play_button(name: str) -> None:
    label = rich(uncapitalised(field_of(name).label))
    st.html(f'<div class="rc-play"><button type="button">Play {label}</button><output></output></div>', width="content")


def _quick(case: Case) -> Case:
    return case if case.method in QUICK_METHODS else case.by("form")


def _play_values(case: Case, name: str) -> tuple[np.ndarray, int]:
    """The input's range, and the place in it of its present value."""
    values, now = np.linspace(*range_of(case, name), PLAY_FRAMES), input_value(case, name)
    values[start := int(np.abs(values - now).argmin())] = now
    return values, start


def _played(view: BeamView, case: Case, name: str, step: Any, axes: Mapping[str, Axes]) -> dict[str, Any]:
    require_within(step, (0, PLAY_FRAMES - 1), "step", "step")
    value, field = float(_play_values(case, name)[0][int(step)]), field_of(name)
    readout = {"readout": rich(f"{field.symbol} = {amount(field, value)}")}
    try:
        moved = _quick(changed_case(case, name, value))
    except InputError as error:
        return readout | {"problem": escape(PAGE.say(error.message))}
    return readout | _rendered(view(moved, Hand(name)), axes, caption(moved))


def _rendered(
    pieces: Pieces,
    axes: Mapping[str, Axes],
    context: str = "",
    deadline: float = np.inf,
    unseen: Sequence[object] = (),
    **options: Any,
) -> dict[str, Any]:
    frame: dict[str, Any] = {"html": {}, "charts": {}, "left": [], "waiting": []}
    for name, offered in pieces.items():
        if isinstance(offered, Later):
            frame[offered.value].append(name)
        elif callable(offered) and (name in unseen or time.monotonic() >= deadline):
            frame["left"].append(name)
        elif isinstance(piece := _made(offered), str):
            frame["html"][name] = piece
        elif isinstance(piece, Listing):
            frame["html"][name] = markup.table(piece.table, piece.digits)
        else:
            frame["charts"][name] = chart_json(piece, context, axes.get(key_of(piece)), **options)
    return frame


def _made(piece: Offer) -> Piece:
    assert not isinstance(piece, Later), "only a drag leaves a piece for later"
    return piece() if callable(piece) else piece


def _put(pieces: Pieces, context: str, name: str, fit: bool = False) -> None:
    piece = _made(pieces.get(name, ""))
    if isinstance(piece, str):
        display.slot(piece, name)
    else:
        display.show(piece, name, context, fit)


def _connect(frame: Frame, **state: Any) -> None:
    """Comes after the pieces, so that the browser has them when it learns which edits they hold."""
    if "channel" not in st.session_state:
        st.session_state.channel = Channel()
    channel = st.session_state.channel
    channel.frame, channel.units = frame, units.chosen()
    display.mount(
        "live", view={"token": channel.token, "applied": courier.applied(), "run": st.session_state.run, **state}
    )
