"""A formula as MathML, which browsers typeset with no library."""

import ast
import re
from collections.abc import Callable
from html import escape
from typing import NamedTuple

from .formulas import parsed
from .text import number

_LINE = 46  # characters. Browsers do not wrap MathML, so a longer part is cut into pieces that can wrap.
_SIGNS = {ast.Add: "+", ast.Sub: "−"}
_RELATIONS = {ast.Lt: "&lt;", ast.LtE: "≤", ast.Gt: "&gt;", ast.GtE: "≥", ast.Eq: "=", ast.NotEq: "≠"}


class _Piece(NamedTuple):
    markup: str
    width: float


_Row = list[_Piece]


def in_symbols(symbol: str, formula: str = "") -> str:
    left = [_symbol(symbol)]
    return _math(_joined(left, _sign("="), _Setter(_symbol, "\u2009").row(parsed(formula))) if formula else left)


def of_a_tree(symbol: str, tree: ast.expr) -> str:
    """For a user's formula. Its names may be whole words, so a dot parts them."""
    return _math(_joined([_symbol(symbol)], _sign("="), _Setter(_symbol, "·").row(tree)))


def in_numbers(formula: str, values: dict[str, tuple[str, str]]) -> str:
    """`values` has each symbol's number and unit, as they are to be written."""

    def term(name: str) -> _Piece:
        return _quantity(*values[name]) if name in values else _symbol(name)

    compound = {name for name, (figure, unit) in values.items() if unit or not re.fullmatch(r"[\d.,]+", figure)}
    negative = {name for name, (figure, _) in values.items() if figure.startswith("−")}
    return _math(_joined([], _sign("="), _Setter(term, "×", compound, negative).row(parsed(formula))))


def _math(row: _Row) -> str:
    return "<wbr>".join(f'<math displaystyle="true">{piece.markup}</math>' for piece in _fitted(row))


def _symbol(name: str) -> _Piece:
    base, _, subscript = map(escape, name.partition("_"))
    markup = f"<msub><mi>{base}</mi><mtext>{subscript}</mtext></msub>" if subscript else f"<mi>{base}</mi>"
    return _Piece(markup, len(base) + 0.7 * len(subscript))


def _quantity(figure: str, unit: str = "") -> _Piece:
    digits = figure.replace(",", "\u202f" if len(figure.partition(".")[0]) > 5 else "")  # commas part arguments
    unit = escape(unit.removeprefix("1"))  # "2 1/mm" would read as a mixed number
    after = f'<mtext class="rc-unit">\u202f{unit}</mtext>' if unit else ""
    return _Piece(f"<mrow><mn>{digits}</mn>{after}</mrow>", len(digits) + len(unit))


def _sign(sign: str) -> _Piece:
    if sign == "\u2009":
        return _Piece('<mspace width="0.17em"></mspace>', 0.3)
    space = ' lspace="0" rspace="0"' if sign == "/" else ""
    return _Piece(f'<mo form="infix" stretchy="false"{space}>{sign}</mo>', 2)


def _width(row: _Row) -> float:
    return sum(piece.width for piece in row)


def _whole(row: _Row) -> _Piece:
    return _Piece("".join(piece.markup for piece in row), _width(row))


def _fitted(row: _Row) -> _Row:
    return [_whole(row)] if _width(row) <= _LINE else row


def _joined(left: _Row, sign: _Piece, right: _Row) -> _Row:
    """A line may break before the sign."""
    first, *rest = _fitted(right)
    return [*_fitted(left), _whole([sign, first]), *rest] if left else [_whole([sign, first]), *rest]


def _fenced(row: _Row, name: str = "") -> _Row:
    """Brackets grow with what they hold, unless that must wrap."""
    row = _fitted(row)
    grows = len(row) == 1 and "<mfrac>" in row[0].markup
    left, right = (
        _Piece(f'<mo form="{form}" stretchy="{str(grows).lower()}">{bracket}</mo>', 1)
        for form, bracket in (("prefix", "("), ("postfix", ")"))
    )
    row = [_whole([left, row[0]]), *row[1:]]
    row[-1] = _whole([row[-1], right])
    if len(row) == 1:
        row[0] = row[0]._replace(markup=f"<mrow>{row[0].markup}</mrow>")
    return [_whole([_symbol(name), row[0]]), *row[1:]] if name else row


class _Setter(NamedTuple):
    term: Callable[[str], _Piece]
    times: str
    compound: frozenset[str] | set[str] = frozenset()  # terms that need brackets under a power
    negative: frozenset[str] | set[str] = frozenset()
    flat: bool = False  # inside a fraction, where another would be too small to read

    def row(self, node: ast.expr) -> _Row:
        match node:
            case ast.Constant(str(name)):
                return _fenced([self.term(name)]) if name in self.negative else [self.term(name)]
            case ast.Constant(int(value) | float(value)):
                figure = _quantity(number(value, 12))
                return _fenced([figure]) if self.flat and "×" in figure.markup else [figure]
            case ast.Compare(left, [relation], [right]):
                return _fenced(_joined(self.row(left), _sign(_RELATIONS[type(relation)]), self.row(right)))
            case ast.UnaryOp(ast.USub(), operand):
                return _joined([], _Piece('<mo form="prefix">−</mo>', 1), self.within(operand, *_SIGNS))
            case ast.BinOp(left, ast.Add() | ast.Sub() as op, right):
                return _joined(self.row(left), _sign(_SIGNS[type(op)]), self.within(right, *_SIGNS))
            case ast.BinOp(left, ast.Mult(), right):
                after, looser = self.within(right, *_SIGNS), (*_SIGNS, ast.Div) if self.flat else _SIGNS
                sign = (
                    "×" if re.match(r"(<(mrow|msup|mfrac)>)*<(mn|mo form=.prefix.>−)", after[0].markup) else self.times
                )
                return _joined(self.within(left, *looser), _sign(sign), after)
            case ast.BinOp(left, ast.Div(), right):
                return self.fraction(left, right)
            case ast.BinOp(left, ast.Pow(), right):
                return self.power(left, right)
            case ast.Call(ast.Name("sqrt"), [inner]):
                root = _whole(self.row(inner))
                return [_Piece(f"<msqrt>{root.markup}</msqrt>", root.width + 2)]
            case ast.Call(ast.Name(name), [first, *others]):
                row = self.row(first)
                for other in others:
                    row = _fitted(row)
                    row = [*row[:-1], _whole([row[-1], _sign(",")]), *_fitted(self.row(other))]
                return _fenced(row, name.replace("log10", "log_10"))
        raise ValueError(f"{ast.unparse(node)} cannot be typeset")

    def within(self, node: ast.expr, *looser: type) -> _Row:
        """In brackets if its operator is one of these."""
        return _fenced(self.row(node)) if isinstance(node, ast.BinOp) and type(node.op) in looser else self.row(node)

    def fraction(self, over: ast.expr, under: ast.expr) -> _Row:
        if not self.flat:
            top, bottom = (_whole(self._replace(flat=True).row(part)) for part in (over, under))
            if (width := max(top.width, bottom.width)) <= _LINE:
                return [_Piece(f"<mfrac><mrow>{top.markup}</mrow><mrow>{bottom.markup}</mrow></mfrac>", width + 1)]
        below = self._replace(flat=True) if isinstance(under, ast.Constant) else self
        return _joined(self.within(over, *_SIGNS), _sign("/"), below.within(under, *_SIGNS, ast.Mult, ast.Div))

    def power(self, base: ast.expr, exponent: ast.expr) -> _Row:
        flat = self._replace(flat=True)
        if isinstance(base, ast.Constant):
            row = _fenced([self.term(str(base.value))]) if base.value in self.compound else flat.row(base)
        else:
            row = self.row(base) if isinstance(base, ast.Call | ast.Compare) else _fenced(self.row(base))
        raised = flat.row(exponent)
        markup = f"<msup><mrow>{row[-1].markup}</mrow><mrow>{_whole(raised).markup}</mrow></msup>"
        return [*row[:-1], _Piece(markup, row[-1].width + 0.7 * _width(raised))]
