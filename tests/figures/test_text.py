import pytest

from rcrel.figures.exhibits import Verbatim
from rcrel.figures.text import fixed, number, odds, rich


@pytest.mark.parametrize(
    ("pf", "words"),
    [
        (7.23e-5, "1 in 14,000"),
        (0.37, "37 %"),
        (1.0, "over 99 %"),
        (4e-7, "1 in 2.5 million"),
        (0.0, "under 1 in 10¹⁵"),
        (float("nan"), "–"),
    ],
)
def test_odds(pf, words):
    assert odds(pf) == words


def test_numbers():
    assert [number(value) for value in (1256.64, 0, -0.00123456, 4.16e9)] == ["1,257", "0", "−0.001235", "4.16 × 10⁹"]
    assert fixed(-0.001) == "0.00"


def test_subscripts_are_for_our_symbols_only():
    assert rich("f_ck < τ_c,max, self_weight") == "f<sub>ck</sub> &lt; τ<sub>c,max</sub>, self_weight"
    assert rich(Verbatim("B_1 <b>")) == "B_1 &lt;b&gt;"
