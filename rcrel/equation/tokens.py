"""A formula's text as numbers, names and signs, however MATLAB, Excel or a word processor wrote them."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from rcrel_core.errors import InputError
from rcrel_core.messages import Detail, Message

LONGEST_FORMULA, LONGEST_NAME = 2000, 30  # characters
OPENING, CLOSING = "([{", ")]}"
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789-")
_SAME_SIGN = {
    **dict.fromkeys(("×", "·", "⋅", "∙", "∗", ".*"), "*"),
    **dict.fromkeys(("÷", "∕", "./"), "/"),
    **dict.fromkeys(("−", "–"), "-"),
    **dict.fromkeys(("≠", "~=", "<>"), "!="),
    **{".^": "^", "≤": "<=", "≥": ">="},
}
_SIGNS = sorted([*_SAME_SIGN, "**", "<=", ">=", "==", "!=", *"+-*/^<>=,;√", *OPENING, *CLOSING], key=len, reverse=True)
_TOKEN = re.compile(
    rf"""(?P<skipped>\.\.\.[ \t]*\r?\n | [^\S\r\n]+ | [\u200b\ufeff] | \#[^\r\n]*)
    | (?P<comment>%[^\r\n]*)
    | (?P<newline>\r\n?|\n)
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)
    | (?P<raised>⁻?[{_RAISED[:-1]}]+)
    | (?P<cell>\$?[A-Z]{{1,3}}\$[0-9]+ | \$[A-Z]{{1,3}}[0-9]+)
    | (?P<name>(?![{_RAISED}])[^\W\d_](?:(?![{_RAISED}])[\w'′’])*)
    | (?P<sign>{"|".join(map(re.escape, _SIGNS))})""",
    re.VERBOSE,
)
_USUAL_SIGNS = "use numbers, names, + − * / ^, comparisons and brackets"
_INSTEAD = {
    ":": "name each cell or term, since there are no ranges",
    "!": "leave out the sheet's name",
    ".": "write a function or a name with nothing before it, as sqrt for np.sqrt",
    "&": "multiply the comparisons, as in (a > 0) * (b > 0)",
    "|": "write abs(x), or for either of two comparisons max(a > 0, b > 0)",
}
_BESIDE = 20  # characters that an error quotes on either side of its place


class Source(NamedTuple):
    field: str  # "resistance" or "load"
    text: str

    def place(self, at: int) -> Message:
        """Such as: Load, column 5, "G + ▶* Q"."""
        *earlier, before = re.split(r"\r\n?|\n", self.text[:at])
        after = re.split(r"[\r\n]", self.text[at:], maxsplit=1)[0]
        left = f"…{before[-_BESIDE:]}" if len(before) > _BESIDE else before
        right = f"{after[:_BESIDE]}…" if len(after) > _BESIDE else after
        details: dict[str, Detail] = {"side": self.field.capitalize(), "near": f"{left}▶{right}"}
        details |= {"line": len(earlier) + 1, "column": len(before) + 1}
        return Message("", "{side}, line {line}, column {column}, “{near}”", details)

    def error(self, at: int, kind: str, text: str, remedy: str, **details: Detail) -> InputError:
        place = self.place(at)
        quantities = {**place.quantities, **details, "place": place}
        return InputError(Message(kind, "{place}. " + text, quantities, remedy), self.field)


class Token(NamedTuple):
    kind: str  # "number", "name", "end", or a sign in its plain spelling; ";" ends a line
    text: str
    at: int


def tokens_of(source: Source) -> list[Token]:
    """A line goes on inside brackets, and after a sign."""
    if len(source.text) > LONGEST_FORMULA:
        text, remedy = "`{field}` is longer than {most:,} characters", "shorten it, with a named line for what repeats"
        details: dict[str, Detail] = {"field": source.field, "most": LONGEST_FORMULA}
        raise InputError(Message("too_long", text, details, remedy), source.field)
    tokens: list[Token] = []
    depth, line_has_ended = 0, True
    for token in _every_token(source):
        if token.kind == "comment":
            if not line_has_ended:  # it may be Excel's per cent, and all that follows would be lost
                remedy = "write 5 % as 0.05, or put ; before a comment"
                raise source.error(token.at, "bad_formula", "% has two meanings here", remedy)
        elif token.kind != "newline":
            depth += (token.kind in OPENING) - (token.kind in CLOSING)
            tokens.append(token)
        elif depth <= 0 and tokens and tokens[-1].kind in ("number", "name", *CLOSING):
            tokens.append(token._replace(kind=";"))
        line_has_ended = token.kind in ("newline", "comment") or (token.kind == ";" and depth <= 0)
    return [*tokens, Token("end", "", len(source.text.rstrip()))]


def on_one_line(source: Source) -> str:
    """With no comments."""
    spaced = {"=": " = ", ",": ", ", ";": "; "}
    text = ""
    for token in tokens_of(source):
        text += spaced.get(
            token.kind, token.text if token.kind in ("name", "number") else token.kind.removesuffix("end")
        )
    return "; ".join(filter(None, text.split("; ")))


def _every_token(source: Source) -> Iterator[Token]:
    at = 0
    while at < len(source.text):
        if not (found := _TOKEN.match(source.text, at)):
            letter = source.text[at]
            shown = letter if letter.isprintable() else unicodedata.name(letter, "a control character")
            remedy = _INSTEAD.get(letter, _USUAL_SIGNS)
            raise source.error(at, "bad_formula", "“{sign}” has no meaning in a formula", remedy, sign=shown)
        kind, text = str(found.lastgroup), found[0]
        if kind == "name" and len(text) > LONGEST_NAME:
            raise source.error(at, "too_long", "This name is too long", "use at most {most} letters", most=LONGEST_NAME)
        if kind == "raised":  # d²
            yield from (Token("**", text, at), Token("number", text.translate(_LOWERED), at))
        elif kind == "cell":
            yield Token("name", text.replace("$", ""), at)
        elif kind != "skipped":
            yield Token(_SAME_SIGN.get(text, text) if kind == "sign" else kind, text, at)
        at = found.end()
