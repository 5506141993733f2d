"""A step's written formula as a tree, and whether it holds in any units."""

import ast
from collections.abc import Mapping
from functools import lru_cache

from rcrel_core.mechanics.sheet import SYMBOL, Step

# The power of length, and that of force as the imaginary part.
_DIMENSIONS: dict[str, complex] = {"mm": 1, "mm²": 2, "mm³": 3, "mm⁴": 4, "1/mm": -1, "mm²/mm": 1}
_DIMENSIONS |= {"N": 1j, "N·mm": 1j + 1, "N·mm²": 1j + 2, "N/mm": 1j - 1, "MPa": 1j - 2}


@lru_cache(1000)
def parsed(formula: str) -> ast.expr:
    """A symbol such as A_s,req or d′ is no Python name, so each becomes a string."""
    quoted = SYMBOL.sub(lambda name: name[0] if formula.startswith("(", name.end()) else repr(name[0]), formula)
    return ast.parse(quoted.replace("^", "**"), mode="eval").body


def holds_in_any_units(step: Step) -> bool:
    """False for a formula such as 0.17 √f_ck, whose constant has a unit of its own."""
    try:
        return not step.formula or _dimension(parsed(step.formula), step.terms) == _DIMENSIONS.get(step.unit, 0)
    except _Mismatch:
        return False


class _Mismatch(Exception):
    pass


def _dimension(node: ast.expr, terms: Mapping[str, tuple[float, str]]) -> complex:
    def common(*parts: ast.expr) -> complex:
        found = {_dimension(part, terms) for part in parts if not (isinstance(part, ast.Constant) and part.value == 0)}
        if len(found) > 1:
            raise _Mismatch
        return found.pop() if found else 0

    match node:
        case ast.Constant(str(name)) if name in terms:
            return _DIMENSIONS.get(terms[name][1], 0)
        case ast.UnaryOp(_, operand):
            return common(operand)
        case ast.BinOp(left, ast.Add() | ast.Sub(), right):
            return common(left, right)
        case ast.BinOp(left, ast.Mult(), right):
            return common(left) + common(right)
        case ast.BinOp(left, ast.Div(), right):
            return common(left) - common(right)
        case ast.BinOp(left, ast.Pow(), ast.Constant(int(power) | float(power))):
            return common(left) * power
        case ast.Call(ast.Name("sqrt"), [inner]):
            return common(inner) / 2
        case ast.Call(ast.Name("min" | "max" | "abs"), parts):
            return common(*parts)
        case ast.BinOp(left, _, right):  # any other power, like a logarithm, is of pure numbers
            return common(ast.Constant(1), left, right)
        case ast.Call(_, parts):
            return common(ast.Constant(1), *parts)
    return 0
