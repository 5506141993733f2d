"""A problem that can be solved: its formulas with a value for every name."""

import ast
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from rcrel_core.errors import InputError
from rcrel_core.messages import Finding, Message, as_message
from rcrel_core.numeric import Array, Real
from rcrel_core.reliability import Distribution, Problem

from .document import Document
from .formulas import SIDES, Formulas, formulas_of
from .parser import PI_NAMES
from .trees import evaluated
from .variables import CONSTANT, distribution_of, faults, kind_and_parts, require_possible

Parameter = tuple[str, str]  # a variable's name, and one of its parts


class Equation(NamedTuple):
    document: Document
    formulas: Formulas
    problem: Problem

    @property
    def findings(self) -> tuple[Finding, ...]:
        """On what was entered."""
        return (*self.formulas.findings, *_findings(self), *_on_the_angles(self))

    @property
    def parameters(self) -> dict[Parameter, float]:
        variables = ((name, self.document["variables"][name]) for name in self.problem.variables)
        return {(name, part): value for name, each in variables for part, value in kind_and_parts(each)[1].items()}

    @property
    def means(self) -> dict[str, float]:
        every = self.problem.variables.items()
        return {name: float(each.mean if isinstance(each, Distribution) else each) for name, each in every}

    @property
    def random(self) -> dict[str, Distribution]:
        every = self.problem.variables.items()
        return {name: each for name, each in every if isinstance(each, Distribution) and each.std > 0}

    def varied(self, changes: Mapping[Parameter, Real]) -> tuple[Problem, Array]:
        """A batch, and which of its entries are possible. The rest repeat the present problem."""
        return _problem(self.document, self.formulas, changes)


def equation_of(document: Document) -> Equation:
    """The `document` is a whole one."""
    formulas, variables = formulas_of(*(document[side] for side in SIDES)), document["variables"]
    for name in (name for name in variables if name in formulas.named or name in PI_NAMES):
        text = "{name} is among the variables, but has a value of its own in the formulas"
        raise InputError(Message("given_twice", text, {"name": name}, "keep one"), "variables")
    for name, (source, at) in formulas.variables.items():
        if name not in variables:
            unused = [other for other in variables if other not in formulas.variables]
            close = [other for other in unused if other.lower() == name.lower()] + get_close_matches(name, unused, n=1)
            remedy = "did you mean {closest}? If not, add it" if close else "add it, or name a line so"
            text = "{name} is not among the variables"
            raise source.error(at, "missing", text, remedy, name=name, closest="".join(close[:1]))
        require_possible(name, variables[name])
    return Equation(document, formulas, _problem(document, formulas, {})[0])


def _problem(document: Document, formulas: Formulas, changes: Mapping[Parameter, Real]) -> tuple[Problem, Array]:
    variables, possible = {}, np.ones(np.broadcast_shapes(*map(np.shape, changes.values())), dtype=bool)
    for name in (name for name in document["variables"] if name in formulas.variables):
        kind, present = kind_and_parts(document["variables"][name])
        parts = {part: changes.get((name, part), value) for part, value in present.items()}
        wrong = sum(where for where, _, _ in faults(kind, parts)) > 0
        variables[name] = distribution_of(kind, {part: np.where(wrong, present[part], parts[part]) for part in parts})
        possible &= np.logical_not(wrong)
    pairs = {(first, second): rho for first, second, rho in document["correlation"] if {first, second} <= {*variables}}
    try:
        return Problem(variables, formulas, pairs), possible
    except InputError as error:  # a page would take its names for those of a beam
        raise InputError(as_message(str(error), error.kind), error.field) from None


def _findings(equation: Equation) -> Iterator[Finding]:
    document, problem, random = equation.document, equation.problem, set(equation.random)
    for name, variable in document["variables"].items():
        kind, parts = kind_and_parts(variable)
        if name not in problem.variables:
            yield Finding("variable_unused", "The variable {name:.40} is in neither formula.", {"name": name})
        elif parts.get("cov", 0) > 1:
            text = "The COV of {name} is {cov:g}, which is {percent:g} %. A COV is a share: 0.15 stands for 15 %."
            yield Finding("wide_scatter", text, {"name": name, "cov": parts["cov"], "percent": 100 * parts["cov"]})
        elif kind != CONSTANT and name not in random:
            yield Finding("no_scatter", "{name} has no scatter, so it is a constant.", {"name": name})
    for first, second, _ in (row for row in document["correlation"] if not {*row[:2]} <= random):
        text = "The correlation of {first:.40} and {second:.40} is not used: it needs two random variables in use."
        yield Finding("correlation_unused", text, {"first": first, "second": second})


def _on_the_angles(equation: Equation) -> Iterator[Finding]:
    """One of more than a turn is likely to be in degrees."""
    known: dict[str, Real] = dict(equation.means)
    for line in (line for lines in equation.formulas.lines.values() for line in lines):
        for node in ast.walk(line.tree):
            match node:
                case ast.Call(ast.Name("sin" | "cos" | "tan"), [part]) if np.abs(evaluated(part, known)) > 2 * np.pi:
                    text = "An angle of {angle:.4g} is taken in radians. For degrees, use sind, cosd, tand or cotd."
                    yield Finding("angle_in_radians", text, {"angle": float(evaluated(part, known))})
                    return
        known[line.name] = evaluated(line.tree, known)
