"""FORM on rcrel's own beams, beside OpenTURNS and Pystra on the same function. Times include building the problem."""

from collections.abc import Callable
from functools import partial

import numpy as np

from rcrel_core import Beam, assess
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.model.case import Case
from rcrel_core.numeric import Real

from .measuring import row, seconds, side_by_side
from .rivals import PYSTRA, by_openturns, by_pystra

STATES = ("flexure", "shear", "deflection")
OFFICE = {"b": 300, "h": 550, "d": 500, "As": 1257, "Asv": 100.5, "sv": 200, "fck": 30, "fy": 500, "span": 6,
          "gk": 20, "qk": 12}  # fmt: skip

THREE_SPANS = {name: value for name, value in OFFICE.items() if name != "span"}
THREE_SPANS |= {"spans": [5, 6, 7], "As_span": 900, "sk": 4, "Pg": 20, "Pq": 10}


def solve(values: dict, state: str) -> np.ndarray:
    return Analysis(Case(Beam(**values), "ec2"), state).form.beta


def drag() -> dict:
    """41 places of the span's slider, by nine points on each of eight inputs' curves."""
    names = ("As", "b", "sv", "Asv", "fck", "fy", "gk", "qk")
    scales = 1 + np.kron(np.eye(len(names)), np.linspace(-0.2, 0.2, 9))
    curves = {name: OFFICE[name] * scale for name, scale in zip(names, scales, strict=True)}
    return OFFICE | curves | {"span": np.linspace(5, 7, 41)[:, None]}


def schedule(count: int = 3000) -> dict:
    """Unrelated beams, a third doubly reinforced, from lightly loaded to overloaded."""
    between = partial(np.random.default_rng(0).uniform, size=count)
    b, d = between(200, 450), between(300, 800)
    steel, span = between(0.004, 0.025) * b * d, between(8, 16) * d / 1000
    load = between(0.1, 0.4) * steel * d * 2e-3 / span**2
    return OFFICE | {
        "b": b, "h": d + 50, "d": d, "As": steel, "Asc": 0.3 * steel * (between(0, 3) < 1), "sv": between(100, 250),
        "fck": between(25, 45), "span": span, "gk": load, "qk": 0.6 * load,
    }  # fmt: skip


def in_three_limit_states(work: str, values: dict, most: float) -> None:
    elapsed = seconds(lambda: [solve(values, state) for state in STATES])
    row(f"{work}, three limit states", f"{elapsed * 1e3:,.0f} ms", f"under {most:g} s", elapsed < most)


def beside_peers(state: str, name: str, with_span: Callable[[Real], dict], count: int = 287, every: int = 22) -> None:
    """The peers solve one section at a time, so a few of the sweep's beams give their time for all."""
    spans = np.linspace(5, 7, count)

    def loop(peer: Callable) -> list[float]:
        beams = (Analysis(Case(Beam(**with_span(span)), "ec2"), state).modes for span in spans[::every])
        return [min(peer(mode.problem.variables, mode.problem.limit_state) for mode in modes) for modes in beams]

    works = (partial(solve, with_span(spans), state), partial(loop, by_openturns), partial(loop, by_pystra))
    gap = max(np.abs(work() - works[0]()[::every]).max() for work in works[1:])
    own, one, *others = side_by_side(works[0], partial(solve, with_span(6), state), *works[1:], repeats=3)
    first, second = np.array(others) / len(spans[::every])
    peers = f"a beam takes OpenTURNS {first * 1e3:.0f} ms, {PYSTRA} {second * 1e3:.0f} ms; β within {gap:.0e}"
    ratio = min(first, second) * count / own
    measured = f"**{ratio:,.0f} ×** ({own * 1e3:.1f} ms; {peers}). One beam: {min(first, second) / one:.1f} ×"
    row(f"{count} {name}, {state}", measured, "≥ 100 × the faster peer", ratio >= 100 and gap < 0.01)


def assessing() -> None:
    """Each call has a new depth, so that nothing is remembered from the last."""
    depths = iter(np.linspace(480, 500, 200))
    works = (
        lambda values=values: assess(Beam(**values | {"d": next(depths)}), "ec2") for values in (THREE_SPANS, OFFICE)
    )
    three, simple = side_by_side(*works, repeats=40)
    measured = f"**{three / simple:.1f} ×** a simple beam's ({three * 1e3:.0f} and {simple * 1e3:.0f} ms)"
    row("`assess` of three spans, with a point load and snow", measured, "≤ 4.3 ×", three <= 138 / 32 * simple)


def run() -> None:
    assessing()
    in_three_limit_states("One beam", OFFICE, 0.05)
    in_three_limit_states("Sweep of 41 × 72 beams", drag(), 0.5)
    in_three_limit_states("Schedule of 3,000 beams", schedule(), 1)
    for state in STATES:
        beside_peers(state, "simple beams", lambda span: OFFICE | {"span": span})
    for state in STATES:
        beside_peers(state, "beams of three spans", lambda span: THREE_SPANS | {"spans": [5, span, 7]}, every=143)
