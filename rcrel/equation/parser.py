"""A formula's tokens as a tree for each line, by precedence climbing."""

import ast
import math
import re
from collections.abc import Callable
from difflib import get_close_matches
from typing import NamedTuple

from rcrel_core.errors import InputError
from rcrel_core.messages import Detail, Finding

from .tokens import CLOSING, OPENING, Source, Token, tokens_of
from .trees import OF_MANY_VALUES, OF_ONE_VALUE, PI

DEEPEST = 100  # operations or brackets, one inside another
PI_NAMES = ("pi", PI)
_COMPARISONS = {"<": ast.Lt, "<=": ast.LtE, ">": ast.Gt, ">=": ast.GtE, "==": ast.Eq, "=": ast.Eq, "!=": ast.NotEq}
_ARITHMETIC = {"+": ast.Add, "-": ast.Sub, "*": ast.Mult, "/": ast.Div, "^": ast.Pow, "**": ast.Pow}
_BINDING = {**dict.fromkeys(_COMPARISONS, 1), "+": 2, "-": 2, "*": 3, "/": 3, "^": 5, "**": 5}
_OF_A_MINUS, _OF_A_ROOT = 4, 5
_SPELLINGS = {"log": "ln", "pow": "power", "where": "if", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
_INSTEAD = {  # of what a spreadsheet has
    "and": "multiply the comparisons, as in (a > 0) * (b > 0)",
    "or": "use max of the comparisons, as in max(a > 0, b > 0)",
    "not": "write 1 − (a > 0)",
    "sum": "add the terms with +",
}
_STATEMENTS = ("function", "def", "return", "if", "elseif", "else", "for", "while", "import")


def _call(name: str, *parts: ast.expr) -> ast.expr:
    return ast.Call(ast.Name(name), list(parts), [])


def _reciprocal(part: ast.expr) -> ast.expr:
    return ast.BinOp(ast.Constant(1.0), ast.Div(), part)


# Functions that are written in terms of others, with how many values each takes.
_DERIVED: dict[str, tuple[int, Callable[..., ast.expr]]] = {
    "pi": (0, lambda: ast.Constant(PI)),
    "power": (2, lambda base, exponent: ast.BinOp(base, ast.Pow(), exponent)),
    "if": (3, lambda *parts: _call("if", *parts)),
    "cot": (1, lambda angle: _reciprocal(_call("tan", angle))),
    "sind": (1, lambda angle: _call("sin", _call("radians", angle))),
    "cosd": (1, lambda angle: _call("cos", _call("radians", angle))),
    "tand": (1, lambda angle: _call("tan", _call("radians", angle))),
    "cotd": (1, lambda angle: _reciprocal(_call("tan", _call("radians", angle)))),
}
FUNCTIONS = sorted([*OF_ONE_VALUE, *OF_MANY_VALUES, *_DERIVED, *_SPELLINGS])


class Line(NamedTuple):
    name: str  # the last line may have none
    tree: ast.expr
    at: int
    uses: dict[str, int]  # each name in it, and where it first stands


def parsed(source: Source) -> tuple[list[Line], list[Finding]]:
    """The lines, and how anything was read that programs read differently."""
    parser = _Parser(source)
    return parser.lines(), list(parser.readings.values())


class _Parser:
    def __init__(self, source: Source):
        self.source, self.tokens, self.index = source, tokens_of(source), 0
        self.readings: dict[str, Finding] = {}
        self.uses: dict[str, int] = {}
        self.depths: dict[ast.expr, int] = {}
        self.nesting = self.brackets = 0
        self.is_excel = False

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self) -> Token:
        token = self.next
        self.index += token.kind != "end"
        return token

    def error(self, token: Token, text: str, remedy: str, kind: str = "bad_formula", **details: Detail) -> InputError:
        return self.source.error(token.at, kind, text, remedy, found=token.text, **details)

    def note(self, token: Token, text: str) -> None:
        """Once, at its first place."""
        place = {"place": self.source.place(token.at)}
        self.readings.setdefault(text, Finding("read_one_way", "{place}. " + text, place, part=self.source.field))

    def lines(self) -> list[Line]:
        lines: list[Line] = []
        while self.next.kind != "end":
            if self.next.kind == ";":
                self.take()
            elif lines and (not lines[-1].name or self.next.kind in ("+", "-")):
                remedy = "give each line before the last a name, as in a = …; to go on, end a line with its + or −"
                raise self.error(self.next, "This line does not join the one before it", remedy)
            else:
                lines.append(self.line())
        if not lines:
            raise self.error(self.next, "There is no formula", "type one; for a margin g, give g and 0", "missing")
        return lines

    def line(self) -> Line:
        first, self.uses = self.next, {}
        name = self.take().text if first.kind == "name" and self.tokens[self.index + 1].kind == "=" else ""
        if name in PI_NAMES:
            raise self.error(first, "{found} is always 3.14159…", "choose another name, or remove this line")
        self.is_excel = not name and first.kind == "="
        if self.next.kind == "=":
            self.take()
        tree = self.expression()
        if self.next.kind not in (";", "end"):
            raise self.unexpected()
        return Line(name, tree, first.at, self.uses)

    def expression(self, binding: int = 0) -> ast.expr:
        """All that binds more tightly than this."""
        self.nesting += 1
        self.require_shallow(self.nesting, self.next)
        before, left, last = self.tokens[self.index - 1], self.operand(), ""
        while _BINDING.get(self.next.kind, 0) > binding and (self.next.kind != "=" or self.brackets):
            sign = self.take()
            if sign.kind in _COMPARISONS:
                if last in _COMPARISONS:
                    raise self.error(sign, "Comparisons cannot be chained", "write (a < b) * (b < c)")
                right = self.expression(_BINDING[sign.kind])
                left = self.shallow(sign, ast.Compare(left, [_COMPARISONS[sign.kind]()], [right]))
            else:
                is_power = _ARITHMETIC[sign.kind] is ast.Pow
                if sign.kind == "^" and binding == _OF_A_MINUS:
                    self.note_a_power(sign, before)
                right = self.expression(_OF_A_MINUS if is_power else _BINDING[sign.kind])
                left = self.shallow(sign, ast.BinOp(left, _ARITHMETIC[sign.kind](), right))
            last = sign.kind
        self.nesting -= 1
        return left

    def note_a_power(self, sign: Token, before: Token) -> None:
        """`before` its base stands another power, or a sign that has no left side."""
        if before.kind in ("^", "**") or self.tokens[self.tokens.index(before) - 1].kind == "^":
            self.note(sign, "a^b^c is read as a^(b^c), where MATLAB and Excel read (a^b)^c. Brackets settle it.")
        elif self.is_excel and before.kind == "-":
            self.note(sign, "−a^b is read as −(a^b), where Excel reads (−a)^b. Brackets settle it.")

    def operand(self) -> ast.expr:
        token = self.take()
        if token.kind == "number":
            if math.isinf(value := float(token.text.replace("−", "-"))):
                raise self.error(token, "This number is too large", "use larger units", "out_of_range")
            return ast.Constant(value) if value >= 0 else ast.UnaryOp(ast.USub(), ast.Constant(-value))
        if token.kind == "name":
            return self.call(token) if self.next.kind == "(" else self.name(token)
        if token.kind == "+":
            return self.expression(_OF_A_MINUS)
        if token.kind == "-":
            operand = self.expression(_OF_A_MINUS)
            return self.shallow(token, ast.UnaryOp(ast.USub(), operand))
        if token.kind == "√":
            operand = self.expression(_OF_A_ROOT)
            return self.shallow(token, _call("sqrt", operand))
        if token.kind in OPENING:
            return self.within(token)[0]
        raise self.error(token, "A value is missing", "give a number, a name or a bracket here")

    def name(self, token: Token) -> ast.expr:
        if token.text in PI_NAMES:
            return ast.Constant(PI)
        self.uses.setdefault(token.text, token.at)
        return ast.Constant(token.text)

    def within(self, opening: Token, function: str = "") -> list[ast.expr]:
        """Up to the bracket that closes. Values are parted by commas, or as Excel does in much of Europe."""
        closing, parts, dividers = CLOSING[OPENING.index(opening.kind)], [], set()
        commas: list[Token] = []  # between two digits
        self.brackets += 1
        if not (function and self.next.kind == closing):
            parts.append(self.expression())
        while function and self.next.kind in (",", ";"):
            dividers.add(self.next.kind)
            if len(dividers) > 1:
                raise self.error(self.next, "Both , and ; part these values", "use one, and a point for decimals")
            if re.fullmatch("[0-9],[0-9]", self.source.text[self.next.at - 1 : self.next.at + 2]):
                commas.append(self.next)
            self.take()
            parts.append(self.expression())
        on_a_later_line = "\n" in self.source.text[self.tokens[self.index - 1].at : self.next.at]
        if self.next.kind != closing and (self.next.kind in ("end", ";", *CLOSING) or on_a_later_line):
            raise self.error(opening, "This bracket is not closed", "add its {closing}", closing=closing)
        if self.next.kind != closing:
            raise self.unexpected()
        self.take()
        self.brackets -= 1
        if commas and len(parts) > 2 and function in OF_MANY_VALUES:
            self.note(commas[0], "This comma is read as parting two values. Write 0.85 and 1200 with none.")
        return parts

    def call(self, token: Token) -> ast.expr:
        name = _SPELLINGS.get(token.text.lower(), token.text.lower())
        if name in _INSTEAD:
            raise self.error(token, "{found} is not a function here", _INSTEAD[name], "not_a_choice")
        if name not in FUNCTIONS:
            close = get_close_matches(name, FUNCTIONS, n=1, cutoff=0.7)
            remedy = "did you mean {closest}? To multiply, put * before the bracket"
            remedy = remedy if close else "to multiply, put * before the bracket. The functions are {choices}"
            details = {"closest": "".join(close), "choices": ", ".join(FUNCTIONS)}
            raise self.error(token, "{found} is not a function", remedy, "not_a_choice", **details)
        if token.text == "LOG":
            name = "log10"
            self.note(token, "LOG is read as in Excel, to base 10. Write ln or log10 to settle it.")
        elif token.text.lower() == "log" and (self.is_excel or token.text != "log"):
            self.note(token, "This logarithm is read as natural, unlike Excel's. Write ln or log10 to settle it.")
        parts = self.within(self.take(), name)
        count, build = _DERIVED.get(name, (1, lambda *parts: _call(name, *parts)))
        if len(parts) < 2 if name in OF_MANY_VALUES else len(parts) != count:
            text, remedy = "{found} has the wrong number of values, {count}", "give {wanted}, and a point for decimals"
            wanted = "two or more" if name in OF_MANY_VALUES else count
            raise self.error(token, text, remedy, count=len(parts), wanted=wanted)
        return self.shallow(token, build(*parts))

    def unexpected(self) -> InputError:
        """For what follows a whole expression."""
        token, before = self.next, self.tokens[self.index - 1]
        if before.text in _STATEMENTS:
            remedy = "keep only the lines that give a value, and write a choice as if(condition, then, otherwise)"
            return self.error(before, "A formula has no {found} statement", remedy)
        if token.kind in CLOSING:
            return self.error(token, "This bracket closes nothing", "remove it, or open one")
        if token.kind == ",":
            return self.error(token, "A comma only parts a function's values", "write 0.85 and 1200, with no comma")
        if token.kind == "=":
            return self.error(token, "= only names a line", "put one name before it, or compare with ==")
        return self.error(token, "A sign is missing", "put * or another sign here")

    def shallow(self, token: Token, node: ast.expr) -> ast.expr:
        self.require_shallow(self.depth_of(node), token)
        return node

    def depth_of(self, node: ast.expr) -> int:
        if node not in self.depths:
            parts = (part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr))
            self.depths[node] = 1 + max(map(self.depth_of, parts), default=-1)
        return self.depths[node]

    def require_shallow(self, depth: int, token: Token) -> None:
        if depth > DEEPEST:
            text = "This line is more than {most} operations or brackets deep"
            raise self.error(token, text, "move a part of it to a named line", "too_deep", most=DEEPEST)
