"""What a formula's tree may hold, and its value on arrays.

A tree is made of the standard library's `ast` nodes, with a name as a constant string. It is never compiled or run.
"""

import ast
from collections.abc import Callable, Mapping
from functools import reduce

import numpy as np

from rcrel_core.numeric import Real

PI = "π"
# Each function's name in NumPy.
OF_ONE_VALUE = {
    **{name: name for name in ("sqrt", "cbrt", "abs", "exp", "log10", "sign", "floor", "ceil", "radians", "degrees")},
    **{name: name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{"ln": "log", "asin": "arcsin", "acos": "arccos", "atan": "arctan"},
}
OF_MANY_VALUES = {"min": "minimum", "max": "maximum"}
_OPERATORS: dict[type, Callable[..., Real]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
}


def evaluated(tree: ast.expr, values: Mapping[str, Real]) -> Real:
    """In floating point, so that no power takes long. NaN for what has no value, and for all that rests on it."""

    def value_of(node: ast.expr) -> Real:
        match node:
            case ast.Constant(str(name)):
                return values.get(name, np.pi if name == PI else np.nan)
            case ast.Constant(int(number) | float(number)):
                return float(number)
            case ast.UnaryOp(ast.USub(), operand):
                return -value_of(operand)
            case ast.BinOp(left, sign, right):
                return _OPERATORS[type(sign)](value_of(left), value_of(right))
            case ast.Compare(left, [sign], [right]):
                a, b = value_of(left), value_of(right)
                return np.where(np.isnan(a) | np.isnan(b), np.nan, _OPERATORS[type(sign)](a, b))
            case ast.Call(ast.Name("if"), [condition, then, otherwise]):
                holds = value_of(condition)
                return np.where(np.isnan(holds), np.nan, np.where(holds, value_of(then), value_of(otherwise)))
            case ast.Call(ast.Name(name), parts) if name in OF_MANY_VALUES:
                return reduce(getattr(np, OF_MANY_VALUES[name]), map(value_of, parts))
            case ast.Call(ast.Name(name), [part]):
                return getattr(np, OF_ONE_VALUE[name])(value_of(part))
        return np.nan

    with np.errstate(all="ignore"):
        return value_of(tree)


def names_in(tree: ast.expr) -> set[str]:
    constants = (node.value for node in ast.walk(tree) if isinstance(node, ast.Constant))
    return {name for name in constants if isinstance(name, str) and name != PI}
