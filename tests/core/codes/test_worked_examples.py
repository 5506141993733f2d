"""Printed examples from textbooks, course notes and verified programs. Each entry names its source.

Several books round the stress block differently (0.416 for 0.42, or no displaced concrete), hence 1 %.
"""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from rcrel_core.assessment.code_check import worst_of
from rcrel_core.assessment.states import STATES
from rcrel_core.codes import CODES
from rcrel_core.model.beam import beam_from

EXAMPLES = json.loads((Path(__file__).parents[2] / "fixtures/worked-examples.json").read_text(encoding="utf-8"))
OTHER_FORMULAS = {
    ("aci318", "shear"): 0.024,  # the books have 2 √psi, which is 0.166 √MPa where ACI 318M has 0.17
    ("aci318", "deflection"): 0.03,  # the book has Branson's formula, and three years for the sustained live load
}


DIFFERING = [each for each in EXAMPLES if "shrinkage_coefficient" in each]


@pytest.mark.parametrize(("example", "over", "remaining"), [(DIFFERING[0], 4.6, 2.0), (DIFFERING[1], 3.3, -1.0)])
def test_the_two_deflections_that_differ_do_so_as_the_manual_says(example, over, remaining):
    """In per cent. A uniform curvature sags by L² / 8, but these sources take the load's 5/48 for shrinkage too."""
    check = STATES["deflection"].check(beam_from(example["beam"]), CODES[example["code"]])
    their_way = check.action - check.shares["Shrinkage"] * (1 - 8 * float(Fraction(example["shrinkage_coefficient"])))
    differences = [100 * (found / example["printed"] - 1) for found in (check.action, their_way)]
    assert differences == pytest.approx([over, remaining], abs=0.1)


@pytest.mark.parametrize(
    "example",
    [each for each in EXAMPLES if each not in DIFFERING],
    ids=lambda each: f"{each['code']}-{each['limit_state']}-{each['printed']}",
)
def test_a_printed_example(example):
    code = CODES[example["code"]].modified(example.get("factors", {}))
    checks = STATES[example["limit_state"]].checks(beam_from(example["beam"]), code)
    check = worst_of([each for each in checks if each.part == example.get("part", each.part)])
    found = {"design_action": check.action, "design_resistance": check.resistance}[example["quantity"]]
    tolerance = OTHER_FORMULAS.get((example["code"], example["limit_state"]), 0.01)
    assert found * example.get("scale", 1) == pytest.approx(example["printed"], rel=tolerance)
