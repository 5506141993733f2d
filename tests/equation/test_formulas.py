"""Reading formulas. Expected values are worked by hand, or are those of Python's own arithmetic and `math`."""

import math
import random
import re

import numpy as np
import pytest

from rcrel import InputError
from rcrel.equation.formulas import MOST_VARIABLES, formulas_of
from rcrel.equation.parser import DEEPEST, FUNCTIONS
from rcrel.equation.tokens import LONGEST_FORMULA
from rcrel.figures.own_equation import typeset
from tests.serving import ROOT


def value(text, **values):
    return float(formulas_of(text, "0")(**{"x": 3.0, "y": 2.0, **values})[0])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2*3 - 4/8", 6.5),
        ("x - y - 1", 0),
        ("12/x/y", 2),
        ("-x^2", -9),
        ("2^-1*4", 2),
        ("2**3**2", 512),
        ("x*-y + +1", -5),
        ("x.*y./4 + x.^2 + 2.*x + 2.^x", 24.5),  # MATLAB
        ("a = x + ...\n y; % their sum\n% doubled\nMn = 2*a;", 10),
        ("=SQRT(POWER(x,2)+16)*PI()", 5 * math.pi),  # Excel
        ("=IF(x=3;MIN(x;y;7);0) + (x<>y) + LOG(100) + LN(EXP(1))", 6),
        ("x × y ÷ 4 − 1 + x² + y⁻¹ + √16·π", 10 + 4 * math.pi),  # a word processor
        ("x\u00a0*\u2009[1 – {y − 1}]", 0),
        ("(x > y) + (x >= 3) + (x ≤ y) + (x ~= y) + (x == y)", 3),
        ("a = x*\n y\r\nb = (a\n + 1)  # seven\r\n\r\nb", 7),
        ("1.5e3 + .5 + 2E-1 + 1e−1", 1500.8),
        ("sind(30) + cosd(60) + tand(45) + cotd(45) + cot(pi/4)", 4),
        ("if(x > 5, sqrt(-1), 1)", 1),
    ],
)
def test_a_formula_has_its_value(text, expected):
    assert value(text) == pytest.approx(expected)


@pytest.mark.parametrize("name", sorted({*FUNCTIONS} & {*dir(math)} - {"pi", "pow"}))
def test_a_function_is_the_standard_librarys(name):
    assert value(f"{name}(0.3)") == value(f"{name.title()}(0.3)") == pytest.approx(getattr(math, name)(0.3))


def test_names_may_be_greek_primed_cells_or_pythons_own_words():
    formulas = formulas_of("θ_R*f'c*ρ₁ + $B$2 + lambda", "self*gamma*e + min")
    assert list(formulas.variables) == ["θ_R", "f'c", "ρ₁", "B2", "lambda", "self", "gamma", "e", "min"]
    assert formulas(**dict.fromkeys(formulas.variables, 2.0)) == (12, 10)


def test_the_load_may_use_a_line_of_the_resistance():
    assert formulas_of("z = 0.9*d; 2*z", "M/z")(d=10.0, M=np.array([9.0, 18.0]))[1].tolist() == [1, 2]


@pytest.mark.parametrize("text", ["sqrt(-x)", "ln(-1) > 0", "if(ln(-1), 1, 2)", "min(1, sqrt(-1))", "(-8)^0.5", "0/0"])
def test_nothing_hides_a_missing_value(text):
    assert math.isnan(value(text))


@pytest.mark.parametrize("text", ["9^9^9^9", "9**9**9**9", "exp(9999)", "1/0", "1e300*1e300"])
def test_what_is_too_large_is_infinite_at_once(text):
    assert value(text) == math.inf


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("2^3^2", 1),
        ("=-x^2", 1),
        ("LOG(x)", 1),
        ("=Log(x)", 1),
        ("max(0,85*x, 2)", 1),
        ("-x^2 + log(x)*2^(3^2) + max(0,1-x) + if(x,1,0)", 0),
    ],
)
def test_what_programs_read_differently_is_pointed_out(text, count):
    assert [each.kind for each in formulas_of(text, "0").findings] == ["read_one_way"] * count


def test_a_line_that_nothing_uses_is_pointed_out():
    (finding,) = formulas_of("R = x; S = y", "0").findings
    assert (finding.kind, finding.quantities["name"]) == ("line_unused", "R")


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("x + ▶* y", "value is missing"),
        ("x +▶", "value is missing"),
        ("▶", "no formula"),
        ("2▶x", "sign is missing"),
        ("(x + 1)▶(y + 1)", "sign is missing"),
        ("a = 1\nb = 2*▶(a + x\nb", "not closed"),
        ("2*▶(x + 1]", "not closed"),
        ("x + 1▶)", "closes nothing"),
        ("▶sqr(x)", "did you mean sqrt"),
        ("▶As(d - 1)", "put \\* before"),
        ("▶sqrt(0,5)", "wrong number"),
        ("0▶,85*x", "no comma"),
        ("MIN(x; 0▶,5)", "Both"),
        ("x + 20▶% * y", "0.05"),
        ("1 < x ▶< 2", "chained"),
        ("a = x\n▶- y", "does not join"),
        ("x\n▶y", "does not join"),
        ("x + y ▶= 3", "only names a line"),
        ("a = 1; ▶a = 2", "twice"),
        ("b = c\n▶c = 2\nb", "used before"),
        ("▶pi = 3; pi", "always"),
        ("▶1e999", "too large"),
        ("▶__import__('os')", "no meaning"),
        ("x▶.real", "no meaning"),
        ("x▶[0]", "sign is missing"),
        ("=IF(▶AND(x>0,x<2),1,0)", "multiply the comparisons"),
        ("▶function g = f(x)", "no function statement"),
        ("np▶.sqrt(x)", "as sqrt for"),
        ("▶eval(x)", "not a function"),
        ("lambda▶: 1", "no meaning"),
        ("x ▶\x1b[2J", "control character"),
        ("▶" + "x" * 31, "too long"),
    ],
)
def test_an_error_points_at_its_place(marked, words):
    with pytest.raises(InputError, match=words) as caught:
        formulas_of("1", marked.replace("▶", ""))
    *earlier, before = marked.partition("▶")[0].split("\n")
    place = (len(earlier) + 1, len(before) + 1)
    assert (caught.value.field, caught.value.quantities["line"], caught.value.quantities["column"]) == ("load", *place)
    assert str(caught.value).startswith(f"Load, line {place[0]}, column {place[1]}, “{before}▶")


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("1" + " " * LONGEST_FORMULA, "too_long"),
        ("(" * 900 + "x" + ")" * 900, "too_deep"),
        ("-" * 1900 + "x", "too_deep"),
        ("x" + "+x" * 900, "too_deep"),
        ("x" + "^x" * 900, "too_deep"),
        ("cotd(" * 40 + "x" + ")" * 40, "too_deep"),
        ("+".join(f"x{index}" for index in range(MOST_VARIABLES + 1)), "too_many"),
    ],
    ids=range(7),
)
def test_beyond_a_limit_it_is_refused(text, kind):
    with pytest.raises(InputError) as caught:
        formulas_of(text, "0")
    assert caught.value.kind == kind


def test_the_deepest_formula_is_typeset():
    text = "tan(" * (DEEPEST - 1) + "x" + ")" * (DEEPEST - 1)
    assert typeset(formulas_of(text, "0"), "resistance").count("tan") == DEEPEST - 1


def test_the_manual_gives_every_function_and_limit():
    manual = (ROOT / "docs/own-equation.md").read_text(encoding="utf-8")
    assert set(FUNCTIONS) <= set(re.findall(r"`(\w+)", manual))
    assert all(f"| {limit:,}" in manual for limit in (LONGEST_FORMULA, DEEPEST, MOST_VARIABLES))


def _written(chance, depth):
    """Loosely bracketed, so that precedence decides."""
    if depth == 0 or chance.random() < 0.1:
        return chance.choice(["x", "y", "2.0", "0.5", "1.25"])
    left, right = (_written(chance, depth - 1) for _ in range(2))
    forms = [f"{left} {sign} {right}" for sign in ("+", "-", "*", "/", "**")]
    return chance.choice([*forms, f"({left})", f"-{left}", f"abs({left})", f"max({left}, {right})"])


def test_random_formulas_have_pythons_value():
    chance, compared = random.Random(1), 0
    for text in (_written(chance, 4) for _ in range(1500)):
        with np.errstate(all="raise"):
            try:  # our own text, and Python as the peer
                expected = eval(text, {"x": np.float64(3), "y": np.float64(2)})
            except (ArithmeticError, TypeError):
                continue
        if np.isrealobj(expected) and "j" not in repr(expected):
            compared += 1
            assert value(text.replace("**", "^")) == pytest.approx(expected, rel=1e-9, nan_ok=True), text
    assert compared > 1000


def test_any_text_is_read_or_refused():
    chance, read = random.Random(2), 0
    pieces = [*"xyθ129.eE+-*/^()[]{},;=<>!~%#'\"\\_$@&|:²⁻√×π \n\r\t\x00\ud800", *FUNCTIONS, "**", ".*", "...", "1e308"]
    for _ in range(6000):
        text = list(_written(chance, 2)) if chance.random() < 0.5 else []
        for _ in range(chance.randrange(1, 3 if text else 12)):
            text.insert(chance.randrange(len(text) + 1), chance.choice(pieces))
        try:
            formulas = formulas_of("".join(text), "0")
        except InputError as error:
            assert "▶" in str(error) and str(error).isprintable()
        else:
            read += 1
            assert np.shape(formulas(**dict.fromkeys(formulas.variables, 1.5))[0]) == ()
            assert not re.search(r"<(?!/?(div|math|m[a-z]+|wbr)\b)", typeset(formulas, "resistance"))
    assert 300 < read < 5000


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("a - (b + c)", "R=a−(b+c)"),
        ("(-a)^2*(a < b)", "R=(−a)2·(a&lt;b)"),
        ("(a/1e9)/b", "R=a/(1 × 10⁹)b"),
        ("LOG(a) + log(a)", "R=log10(a)+ln(a)"),
    ],
)
def test_the_typeset_formula_keeps_its_brackets(text, read):
    assert re.sub("<[^>]+>", "", typeset(formulas_of(text, "0"), "resistance")) == read
