"""The resistance and the load effect together: their lines, and the names that are left for variables."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from rcrel_core.messages import Finding
from rcrel_core.numeric import Real

from .parser import Line, parsed
from .tokens import Source
from .trees import evaluated, names_in

SIDES = ("resistance", "load")
MOST_VARIABLES = 40


class Use(NamedTuple):
    source: Source
    at: int


@dataclass(frozen=True)
class Formulas:
    """Called with the variables as keywords, it is a `Problem`'s limit state."""

    lines: Mapping[str, list[Line]]  # by side. The last line of each is its value, and the load may use any before it
    variables: Mapping[str, Use]  # where each first stands
    findings: tuple[Finding, ...]

    def __call__(self, /, **values: Real) -> tuple[Real, Real]:
        resistance, load = (steps[-1] for steps in self.steps(values).values())
        return resistance, load

    def steps(self, values: Mapping[str, Real]) -> dict[str, list[Real]]:
        """By side, the value of each line."""
        known, steps = dict(values), {side: list[Real]() for side in SIDES}
        for side, lines in self.lines.items():
            for line in lines:
                known[line.name] = value = evaluated(line.tree, known)
                steps[side].append(value)
        return steps

    @property
    def named(self) -> list[str]:
        return [line.name for lines in self.lines.values() for line in lines if line.name]


def formulas_of(resistance: str, load: str) -> Formulas:
    sides: dict[str, list[Line]] = {}
    variables: dict[str, Use] = {}
    named: dict[str, str] = {}  # each line's side
    used: set[str] = set()
    findings: list[Finding] = []
    for source in map(Source, SIDES, (resistance, load)):
        sides[source.field], readings = parsed(source)
        findings += readings
        for line in sides[source.field]:
            used |= line.uses.keys()
            for name, at in line.uses.items():
                if name not in named:
                    variables.setdefault(name, Use(source, at))
                if len(variables) > MOST_VARIABLES:
                    text, remedy = "There are more than {most} variables", "write some constants as numbers"
                    raise source.error(at, "too_many", text, remedy, most=MOST_VARIABLES)
            if line.name in named or line.name in variables:
                text = "{name} is named twice" if line.name in named else "{name} is used before this line gives it"
                remedy = "give this line another name" + ("" if line.name in named else ", or move it up")
                raise source.error(line.at, "given_twice", text, remedy, name=line.name)
            if line.name:
                named[line.name] = source.field
        used.add(line.name)
    for name in (name for name in named if name not in used):
        text = "The line {name} is not used: the {side} is the value of its last line."
        side = named[name]
        findings.append(Finding("line_unused", text, {"name": name, "side": side}, part=side))
    match sides["resistance"][-1].tree:
        case ast.BinOp(_, ast.Sub(), taken) if ast.dump(taken) == ast.dump(sides["load"][-1].tree) and names_in(taken):
            text = "The resistance subtracts the load effect, which then counts twice. For a margin, give a load of 0."
            findings.append(Finding("load_counted_twice", text))
    return Formulas(sides, variables, tuple(findings))
