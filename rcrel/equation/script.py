"""A problem as a Python script on the public API. It is written from the trees, so none of the user's text is code."""

import ast
import keyword
import unicodedata
from collections.abc import Iterable, Mapping

from rcrel_core import __version__

from .equation import Equation
from .trees import OF_MANY_VALUES, OF_ONE_VALUE, PI
from .variables import CONSTANT, kind_and_parts

_TAKEN = ("np", "others")
_ENDING = """
result = rcrel.{method}(problem)
print("{method}: beta =", result.beta, " pf =", result.pf, " converged =", result.converged)
"""
_OF_FORM = """for name, alpha in result.alpha.items():
    print(f"  {name}: alpha = {alpha:.4f}, design point = {result.design_point[name]:.6g}")
"""
_CHECK = """
# Where this differs from an approximation, believe it. Of two results by sampling, believe the lower.
check = rcrel.{method}(problem, seed=1)
print("check by {method}: beta =", check.beta, " 95 % interval =", *check.beta_interval)
"""


def script_of(equation: Equation, check: str) -> str:
    """`check` is the method that checks the result."""
    document, formulas = equation.document, equation.formulas
    variables = {name: document["variables"][name] for name in equation.problem.variables}
    names = _identifiers([*variables, *formulas.named, *(f"{side} side" for side in formulas.lines)])
    plain = [name for name in variables if names[name] == name]
    body = [f"{names[name]} = others[{name!r}]" for name in variables if name not in plain]
    arguments, sides = [*plain, "**others"] if body else plain, []
    for side, lines in formulas.lines.items():
        for line in lines:
            name = names[line.name or f"{side} side"]
            body.append(f"{name} = {ast.unparse(_in_numpy(line.tree, names))}")
        sides.append(name)
    correlation = f", correlation={dict(equation.problem.correlation)!r}" if equation.problem.correlation else ""
    text = [
        f"# Written by rcrel {__version__}. Failure is resistance < load effect.",
        *([f"# {document['name']!r}"] if document["name"] else []),
        "import numpy as np\n\nimport rcrel\n\n",
        f"def limit_state({', '.join(arguments)}):",
        *(f"    {line}" for line in (*body, f"return {', '.join(sides)}")),
        "\n\nvariables = {",
        *(f"    {name!r}: {_variable(variable)}," for name, variable in variables.items()),
        "}",
        f"problem = rcrel.Problem(variables, limit_state{correlation})",
        _ENDING.format(method=document["method"]),
    ]
    design_point = _OF_FORM if document["method"] == "form" else ""
    return "\n".join(text) + design_point + _CHECK.format(method=check)


def _variable(variable: object) -> str:
    kind, parts = kind_and_parts(variable)
    arguments = ", ".join(f"{part}={value!r}" for part, value in parts.items())
    return repr(parts["value"]) if kind == CONSTANT else f"rcrel.{kind.capitalize()}({arguments})"


def _identifiers(names: Iterable[str]) -> dict[str, str]:
    """Each name itself, unless Python would refuse it, as lambda and f'c, or take it for another, as µ for μ."""
    found: dict[str, str] = {}
    every = list(names)
    for name in every:
        spelt = unicodedata.normalize("NFKC", name.removesuffix(" side"))
        own = "".join(letter if f"x{letter}".isidentifier() else "_" for letter in spelt)
        own = own if own.isidentifier() else f"x{own}"
        while keyword.iskeyword(own) or own in (*_TAKEN, *found.values()) or (own != name and own in every):
            own += "_"
        found[name] = own
    return found


def _in_numpy(tree: ast.expr, names: Mapping[str, str]) -> ast.expr:
    def call(function: str, *parts: ast.expr) -> ast.expr:
        return ast.Call(ast.Name(f"np.{function}"), list(parts), [])

    def written(node: ast.expr) -> ast.expr:
        match node:
            case ast.Constant(str(name)):
                return ast.Name("np.pi" if name == PI else names[name])
            case ast.UnaryOp(sign, operand):
                return ast.UnaryOp(sign, written(operand))
            case ast.BinOp(left, sign, right):
                return ast.BinOp(written(left), sign, written(right))
            case ast.Compare(left, signs, [right]):
                return ast.BinOp(ast.Constant(1.0), ast.Mult(), ast.Compare(written(left), signs, [written(right)]))
            case ast.Call(ast.Name(name), [first, second]) if name in OF_MANY_VALUES:
                return call(OF_MANY_VALUES[name], written(first), written(second))
            case ast.Call(ast.Name(name), parts) if name in OF_MANY_VALUES:
                return call(f"{OF_MANY_VALUES[name]}.reduce", call("broadcast_arrays", *map(written, parts)))
            case ast.Call(ast.Name(name), parts):
                return call("where" if name == "if" else OF_ONE_VALUE[name], *map(written, parts))
        return node

    return written(tree)
