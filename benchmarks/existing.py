"""What a change costs on the Existing beam page, with cores, a proof load and an exposure all given."""

from dataclasses import replace
from functools import partial

from rcrel.examples import EXAMPLES
from rcrel_core import Case
from rcrel_core.explore.life import life_of, strength_analyses
from rcrel_core.explore.proof import plan_test, untested

from .measuring import row, seconds

SIMPLE = replace(next(iter(EXAMPLES.values())).beam, qk=24)
BEAMS = {
    "simple beam": SIMPLE,
    "continuous beam with a point load and snow": replace(
        SIMPLE, support="continuous", left_span=5, As_span=900, sk=5, Pq=20, Px=2
    ),
}
KNOWN: dict = {
    "evidence": {"cores": [31, 35, 33], "proof_load": 30},
    "exposure": {"class": "XS1", "cover": 40, "bar": 20, "w_c": 0.5},
}


def _solve(case: Case, view: str) -> None:
    case = replace(case)  # a new case, so that nothing solved is reused
    for analysis in strength_analyses(case).values():
        _ = analysis.believed, life_of(analysis) if view == "corrosion" else None
    if view == "proof load":
        plan_test(untested(case))


def run() -> None:
    for name, beam in BEAMS.items():
        for view in ("proof load", "corrosion"):
            time = seconds(partial(_solve, Case(beam, "ec2", **KNOWN), view), repeats=3)
            row(f"Existing beam, {view}: {name}", f"{time:.2f} s", "1 s", time < 1)
