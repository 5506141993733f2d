"""A calculation sheet as a table: each equation, then its numbers in the units that their own lines show."""

import math

from rcrel.equation.trees import evaluated
from rcrel_core.mechanics.sheet import Sheet, Step

from . import units
from .equations import in_numbers, in_symbols
from .formulas import holds_in_any_units, parsed
from .markup import grid
from .names import label_for
from .text import number, rich
from .units import Unit

_FRIENDLY = {"N·mm": (1e6, "kN·m"), "N": (1e3, "kN"), "N/mm": (1, "kN/m"), "N·mm²": (1e9, "kN·m²")}
_BY_HAND = 2e-3
_EMPIRICAL = "† The constants in such a formula are for N, mm and MPa"


def sheet_table(sheet: Sheet) -> str:
    rows, footnote = [], ""
    for step in sheet.steps:
        working, empirical = in_symbols(step.symbol, step.formula), not holds_in_any_units(step)
        if step.terms and step.formula not in step.terms:
            with units.using("metric" if empirical else units.chosen().system):
                values = _put_in(step)
            working = f"<div>{working}</div> <div>{in_numbers(step.formula, values)}{' †' if empirical else ''}</div>"
            if empirical:
                footnote = _EMPIRICAL + (
                    ", so it is worked in them and its result converted." if units.is_us() else "."
                )
        shown = _shown(step.symbol, step.unit)
        result = f"{number(shown.shown(step.value))} {shown.name.removeprefix('1')}".strip()
        rows.append(
            (
                rich(label_for(step.meaning)),
                working,
                result,
                rich(step.clause),
            )
        )
    table = grid(["Step", "Equation", "Result", "Clause"], rows, [False, False, True, False], " rc-whole")
    return table + (f'<p class="rc-footnote">{footnote}</p>' if footnote else "")


def _shown(symbol: str, unit: str) -> Unit:
    size, friendly = _FRIENDLY.get(unit, (1, unit))
    shown = units.unit(friendly, symbol)
    return Unit(shown.name, size * shown.size)


def _put_in(step: Step) -> dict[str, tuple[str, str]]:
    """Four figures, or as many more as it takes to give the result where its terms nearly cancel."""
    shown = {name: _shown(name, unit) for name, (_, unit) in step.terms.items()}
    for digits in range(4, 9):
        figures = {name: float(f"{shown[name].shown(value):.{digits}g}") for name, (value, _) in step.terms.items()}
        stored = {name: shown[name].stored(figure) for name, figure in figures.items()}
        by_hand = evaluated(parsed(step.formula), stored)
        if math.isclose(by_hand, step.value, rel_tol=_BY_HAND, abs_tol=1e-12):
            break
    # A percentage goes into its formulas as the bare number.
    return {name: (number(figure, digits), shown[name].name.strip("%")) for name, figure in figures.items()}
