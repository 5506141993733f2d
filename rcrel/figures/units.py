"""The one place where metric results become US ones.

A unit is never renamed without its numbers, so whatever is not recognised here stays metric and true.
"""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from rcrel.us_units import FOOT, INCH, KIP, KSI
from rcrel_core.model.fields import Field

from .exhibits import Verbatim

SYSTEMS = {"metric": "Metric", "us": "US"}
_system = ContextVar("units", default="metric")  # of one thread or task, so of one visitor


class Unit(NamedTuple):
    name: str
    size: float = 1.0  # in the metric unit that it replaces

    def shown(self, stored: Any) -> Any:
        return stored if self.size == 1 else stored / self.size

    def stored(self, shown: float) -> float:
        """Twelve figures, so that 12 in is 304.8 mm and not 304.79999999999995."""
        return shown if self.size == 1 else float(f"{shown * self.size:.12g}")


_US = {
    "mm": Unit("in", INCH),
    "mm²": Unit("in²", INCH**2),
    "mm³": Unit("in³", INCH**3),
    "mm⁴": Unit("in⁴", INCH**4),
    "1/mm": Unit("1/in", 1 / INCH),
    "mm²/mm": Unit("in²/ft", INCH / 12),
    "mm²/m": Unit("in²/ft", INCH**2 / FOOT),
    "mm² per m": Unit("in²/ft", INCH**2 / FOOT),
    "mm/m": Unit("µε", 1e-3),
    "mm²/year": Unit("in²/year", INCH**2),
    "mm/year": Unit("mil/year", INCH / 1000),
    "µm/year": Unit("mil/year", INCH),
    "m": Unit("ft", FOOT),
    "kN": Unit("kip", KIP),
    "kN·m": Unit("kip·ft", KIP * FOOT),
    "kN·m²": Unit("kip·ft²", KIP * FOOT**2),
    "kN/m": Unit("kip/ft", KIP / FOOT),
    "kN/m²": Unit("psf", KIP / 1000 / FOOT**2),
    "kN/m³": Unit("pcf", KIP / 1000 / FOOT**3),
    "MPa": Unit("psi", KSI / 1000),
    "GPa": Unit("ksi", KSI / 1000),
}
_OF_STEEL = re.compile(r"(?<![·\w])(f_?y|[fσ]_s|E_)|(steel|stirrup|yield) strength(?! ρ)", re.IGNORECASE)

_FIGURE = r"[-−]?(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[-+]?\d+)?"
_NAMES = "|".join(map(re.escape, sorted(_US, key=len, reverse=True)))
_QUANTITY = re.compile(
    r"""(?<!\w)'[^']*'(?!\w)|"[^"]*"|“[^”]*”|"""  # quoted text is the user's
    rf"(?<![\w.,/])(?:(?P<first>{_FIGURE})(?P<link> to | of | × |–))?(?P<last>{_FIGURE}) (?P<unit>{_NAMES})"
    r"(?![\w/·]| bars?\b)"
)
_HEADING = re.compile(rf"(?<=\()({_NAMES})(?=\))")
_LEAST_WIDTH = 20  # mm: "300 × 550 mm" is a section, but "4 × 20 mm" is a count of bars
_USERS_COLUMNS = ("id", "Beam", "Name")


def choose(system: str | None) -> None:
    """For the rest of this thread's work."""
    _system.set(system or "metric")


@contextmanager
def using(system: str | None) -> Iterator[None]:
    token = _system.set(system or "metric")
    try:
        yield
    finally:
        _system.reset(token)


def system() -> str:
    return _system.get()


def is_us() -> bool:
    return _system.get() == "us"


def unit(metric: str, about: str = "") -> Unit:
    """The unit to show. `about` is a name or a sentence, which tells steel (ksi) from concrete (psi)."""
    if not is_us() or metric not in _US:
        return Unit(metric)
    return Unit("ksi", KSI) if metric == "MPa" and _OF_STEEL.search(about) else _US[metric]


def heading(title: str) -> tuple[str, Unit]:
    """For a title such as "Moment (kN·m)": the title to show, and the unit for its numbers."""
    found = None if isinstance(title, Verbatim) else _HEADING.search(title)
    if not found:
        return title, Unit("")
    shown = unit(found[1], title)
    return title[: found.start()] + shown.name + title[found.end() :], shown


def slider(usual: Sequence[float], shown: Unit) -> tuple[float, float, float]:
    """Low, high and step, round in the shown unit."""
    low, high, step = (shown.shown(part) for part in usual)
    if shown.size == 1:
        return low, high, step
    power = 10 ** math.floor(math.log10(step))
    step = min((power * size for size in (1, 2.5, 5, 10)), key=lambda size: abs(math.log(size / step)))
    return round(math.ceil(low / step) * step, 9), round(math.floor(high / step) * step, 9), round(step, 9)


def field(metric: Field) -> tuple[Field, Unit]:
    """An input as it is offered, and the unit that turns its value to and fro."""
    shown = unit(metric.unit, metric.symbol)
    limits = (shown.shown(metric.limits[0]), shown.shown(metric.limits[1]))
    return metric._replace(unit=shown.name, limits=limits, usual=slider(metric.usual, shown)), shown


def sentence(text: str) -> str:
    """Converts "300 mm", "12 to 90 MPa" and "300 × 550 mm". Doing so twice changes nothing more."""
    if not is_us() or isinstance(text, Verbatim):
        return text

    def converted(found: re.Match[str]) -> str:
        if not found["unit"] or (found["link"] == " × " and _read(found["first"]) < _LEAST_WIDTH):
            return found[0]
        shown = unit(found["unit"], text[: found.start()].rpartition(". ")[2])
        figures = (_rewritten(figure, shown) for figure in found.group("first", "last") if figure)
        return f"{(found['link'] or '').join(figures)} {shown.name}"

    return _QUANTITY.sub(converted, text)


def _read(figure: str) -> float:
    return float(figure.replace(",", "").replace("−", "-"))


def _rewritten(figure: str, shown: Unit) -> str:
    """Four figures if the written number can bear them, otherwise three."""
    digits = 4 if len(re.sub(r"e.*|\D", "", figure).strip("0")) > 4 else 3
    return f"{float(f'{shown.shown(_read(figure)):.{digits}g}'):,.10g}".replace("-", "−")


def table(frame: pd.DataFrame) -> pd.DataFrame:
    """Converts the columns headed like "Span (m)", and the sentences in text columns."""
    if not is_us():
        return frame
    columns = {}
    for name, column in frame.items():
        if pd.api.types.is_numeric_dtype(column):
            title, shown = heading(name) if isinstance(name, str) else (name, Unit(""))
            columns[title] = shown.shown(column)
        elif name in _USERS_COLUMNS:
            columns[name] = column
        else:
            columns[name] = column.map(lambda cell: sentence(cell) if isinstance(cell, str) else cell)
    return pd.DataFrame(columns)


def by_row(frame: pd.DataFrame, units: str, values: Sequence[str], about: str = "") -> pd.DataFrame:
    """Converts the columns `values`, whose unit stands in the column `units`. The column `about` names each row."""
    if not is_us():
        return frame
    shown = list(map(unit, frame[units], frame[about or units]))
    sizes = np.array([each.size for each in shown])
    return frame.assign(**{name: frame[name] / sizes for name in values}, **{units: [each.name for each in shown]})
