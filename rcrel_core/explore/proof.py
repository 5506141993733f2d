"""Planning a proof load: what each load would prove, what it would risk, and the least that reaches the targets."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import interpolate, special

from ..assessment.analysis import Analysis
from ..assessment.evidence import LEAST_SURVIVAL, ProofTest
from ..assessment.mode import believed_beta
from ..model.case import Case
from ..model.targets import DESIGN_LIFE
from ..numeric import Array
from .life import strength_analyses

_POINTS, _ROUNDS = 12, 6
_TRIED = np.array([0.995, 1.003, 1.015])  # times the load that the curve suggests
_SEARCHED = np.geomspace(0.1, 5000, 50)  # kN/m


class ProofCurve(NamedTuple):
    loads: Array
    breaking: Array  # the chance that the test breaks the beam
    betas: dict[str, Array]  # by limit state: β if it does not, and the ends of the 95 % interval, as three rows


class LeastLoad(NamedTuple):
    load: float  # 0 if the targets are met already; NaN if no load that the beam might survive reaches them
    breaking: float


def untested(case: Case) -> dict[str, Analysis]:
    return strength_analyses(replace(case, evidence={k: v for k, v in case.evidence.items() if k != "proof_load"}))


def plan_test(analyses: Mapping[str, Analysis]) -> tuple[ProofCurve, LeastLoad]:
    """For analyses of the untested beam, up to the load that it could hardly survive."""
    case = next(iter(analyses.values())).case
    risk = np.nan_to_num(special.ndtri(ProofTest(case, _SEARCHED).breaking), nan=9).clip(-9, 9)
    test = ProofTest(case, np.linspace(0, np.interp(-special.ndtri(1.5 * LEAST_SURVIVAL), risk, _SEARCHED), _POINTS))
    curve = ProofCurve(
        np.asarray(test.load), test.breaking, {name: _betas(test, each) for name, each in analyses.items()}
    )
    return curve, _least_load(case, analyses, curve)


def _betas(test: ProofTest, analysis: Analysis, enough: float = np.inf) -> Array:
    """The lowest over the modes. A test lowers none, so one that starts above the rest or `enough` is skipped."""
    lowest = np.full((3, np.size(test.load)), enough)
    modes = [mode for mode in analysis.modes if not (np.isnan(mode.believed) and analysis.is_idle(mode))]
    for mode in sorted(modes or analysis.modes, key=lambda mode: float(mode.believed)):
        if mode.believed > lowest.max():
            continue
        if mode.corrodes:
            life = replace(mode, proof_test=test).life.by(DESIGN_LIFE)
            lowest = np.minimum(lowest, np.reshape([life.beta, *life.beta_interval], (3, -1)))
        else:
            # The untested mode's solutions are reused, and which of them to believe is settled afresh.
            credit = test.credit(mode)
            tested = believed_beta(credit.applied_to(mode.result), credit.applied_to(mode.confirmation))
            ends = np.array([np.ravel(credit.beta(mode.believed, end)) for end in (0, -1, 1)])
            with np.errstate(invalid="ignore"):
                lowest = np.minimum(lowest, tested + np.nan_to_num(ends - ends[0]))
    return np.where(test.credible, lowest, np.nan)


def _least_load(case: Case, analyses: Mapping[str, Analysis], curve: ProofCurve) -> LeastLoad:
    """Read from the curve, then tried at round loads until one only just reaches the targets."""
    if all(analysis.believed >= analysis.target for analysis in analyses.values()):
        return LeastLoad(0.0, 0.0)
    spare = np.min([curve.betas[name][0] - each.target for name, each in analyses.items()], axis=0)
    known, best = dict(zip(curve.loads, spare, strict=True)), LeastLoad(np.nan, np.nan)
    for _ in range(_ROUNDS if (spare >= 0).any() else 0):
        loads, spare = np.nan_to_num(sorted(known.items()), nan=-9, posinf=9).T
        fine = np.geomspace(_SEARCHED[0], max(loads[-1], _SEARCHED[1]), 5000)
        guess = fine[np.argmax(interpolate.pchip_interpolate(loads, spare, fine) >= 0)]
        step = 10 ** np.floor(np.log10(guess) - 2)
        test = ProofTest(case, trials := (np.ceil(guess * _TRIED / step) * step).round(9))
        spare = np.min([_betas(test, each, each.target + 1)[0] - each.target for each in analyses.values()], axis=0)
        known |= dict(zip(trials, spare, strict=True))
        if (spare >= 0).any():
            first = np.argmax(spare >= 0)
            best = LeastLoad(float(trials[first]), float(test.breaking[first]))
            if first > 0 or spare[0] < 0.01 or guess == fine[0]:
                break
    return best
