"""The partial factors that bring a family of designs nearest to a target β."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..assessment.states import targets_of
from ..codes import CODES
from ..codes.base import USUAL_COMBINATION
from ..errors import InputError, require_choice, require_within
from ..model.beam import ANY_BEAM
from ..model.case import Case, matching_statistics
from ..model.fields import FACTORS
from ..model.statistics import MODELS
from ..model.targets import TARGET_LIMITS
from ..numeric import Array, Flag, data_frame
from ..reliability import Problem, form
from ..reliability.design_point.search import Starts
from ..reliability.results import FormResult
from .family import USUAL_SHARES, Family

if TYPE_CHECKING:
    import pandas as pd

LOAD_FACTORS = ("gamma_G", "gamma_Q")
WHY_NOT_ALL = (
    "Raising both load factors by a tenth asks for all but the same steel as taking a tenth off the design strength, "
    "so β cannot tell the two apart."
)
_DIFFERENCE = 2e-3  # of a factor: well above the solver's error in β
_NO_EFFECT = 0.01  # in β, for a factor's whole size
_ALIKE = 0.02  # least singular value of the factors' effects, each scaled to 1
_MOST_STEPS = 40
_LOST = 1.0  # the miss in β that a situation with no lawful design or no result counts as


def fit_factors(
    design: Callable[[dict[str, float]], tuple[Problem, Starts, Flag]],
    start: Mapping[str, float],
    bounds: Mapping[str, Sequence[float]],
    weights: Array,
    target: float,
) -> dict[str, float]:
    """The factors that minimise Σ w (β − target)², by SciPy's bounded least squares on FORM's batch.

    `design` sizes every situation to some factors, and gives their problem, its starts, and which are lawful.
    """
    from scipy import optimize  # slow to import, and most scripts do not need it

    names = list(start)
    low, high = np.array([bounds[name][:2] for name in names], dtype=float).T

    @lru_cache(maxsize=1)  # SciPy asks for the slopes at the point that it has just tried
    def solved(*values: float) -> tuple[Array, FormResult]:
        return solve(np.array(values))

    def solve(values: Array, near: FormResult | None = None) -> tuple[Array, FormResult]:
        problem, starts, lawful = design(dict(zip(names, values.tolist(), strict=True)))
        result = form(problem, near=near) if near else form(problem, starts=starts)
        return np.ravel(np.sqrt(weights) * np.where(lawful & result.converged, result.beta - target, _LOST)), result

    @lru_cache(maxsize=1)
    def slopes(*values: float) -> Array:
        here, result = solved(*values)
        steps = np.where(np.add(values, _DIFFERENCE) > high, -_DIFFERENCE, _DIFFERENCE)
        return np.array([solve(values + step, result)[0] - here for step in np.diag(steps)]).T / steps

    first = np.clip(list(start.values()), low + _DIFFERENCE, high - _DIFFERENCE)
    _require_distinct(names, slopes(*first) * first)
    options = {"xtol": 1e-4, "ftol": 1e-6, "max_nfev": _MOST_STEPS}
    fitted = optimize.least_squares(lambda x: solved(*x)[0], first, lambda x: slopes(*x), (low, high), **options)
    if not fitted.success:
        raise InputError(f"The search for {_listed(names)} did not settle: free fewer factors.", "free")
    return dict(zip(names, fitted.x.tolist(), strict=True))


def _require_distinct(names: list[str], effects: Array) -> None:
    sizes = np.linalg.norm(effects, axis=0)
    if sizes.min() < _NO_EFFECT:
        raise InputError(f"{_listed([names[sizes.argmin()]])} does not move β in this family: free another.", "free")
    if np.linalg.svd(effects / sizes, compute_uv=False).min() < _ALIKE:
        raise InputError(
            f"{_listed(names)} move β alike in this family, so they cannot be told apart: "
            "hold one of them, or widen the range of shares.",
            "free",
        )


def _listed(names: Sequence[str]) -> str:
    return " and ".join(FACTORS[name].symbol if name in FACTORS else name for name in names)


class Outcome(NamedTuple):
    """A family under one set of factors. Arrays have a row for each share; NaN marks a beam with no design or no β."""

    factors: dict[str, float]
    beta: Array
    steel: Array
    exact: Array
    weights: Array

    def mean(self, values: Array) -> float:
        counts = np.isfinite(values) & (self.weights > 0)
        return float(np.average(values[counts], weights=self.weights[counts])) if counts.any() else np.nan

    def summary(self) -> dict[str, float]:
        least = np.fmin.reduce(self.beta[self.weights > 0])
        return {"mean_beta": self.mean(self.beta), "min_beta": float(least)}

    def distance(self, target: float) -> float:
        """The root of the weighted mean square that calibration minimises."""
        return self.mean((self.beta - target) ** 2) ** 0.5

    def notes(self) -> Iterator[str]:
        count = self.beta.size
        if small := np.isnan(self.steel).sum():
            yield f"{small} of the {count} beams are too small for these factors, and are left out."
        if lost := np.isnan(self.beta).sum() - small:
            yield f"FORM did not converge for {lost} of the {count} beams, which are left out."
        if ample := (~self.exact & np.isfinite(self.steel)).sum():
            yield f"In {ample} of the {count} beams the code's least steel is more than these factors ask for."


def outcome(family: Family, factors: Mapping[str, float]) -> Outcome:
    problem, starts, steel, lawful, exact = family.sized(factors)
    beta, steel = (np.where(lawful, values, np.nan) for values in (form(problem, starts=starts).beta, steel))
    return Outcome(family.printed | dict(factors), beta, steel, exact, family.situation_weights)


def best_factors(family: Family, factors: Mapping[str, float], free: Sequence[str], target: float) -> dict[str, float]:
    """Values of the `free` factors, to two decimals. The others stay at `factors`, or else as printed."""
    free = [free] if isinstance(free, str) else free
    if not (isinstance(free, Collection) and len(free)):
        raise InputError(f"free is {free!r:.40}: name at least one factor.", "free")
    for name in free:
        require_choice(name, family.printed, f"A free factor of {CODES[family.settings.code].name}")
    if set(LOAD_FACTORS) < set(free):
        raise InputError(f"{_listed(free)} cannot all be free. {WHY_NOT_ALL} Hold one of them.", "free")

    def design(values: dict[str, float]) -> tuple[Problem, Starts, Flag]:
        designs = family.sized(dict(factors) | values)
        return designs.problem, designs.starts, designs.lawful

    start, bounds = {name: family.printed[name] for name in free}, {name: FACTORS[name].usual for name in free}
    fitted = fit_factors(design, start, bounds, family.situation_weights, target)
    return {name: round(value, 2) for name, value in fitted.items()}


def at_a_bound(factors: Mapping[str, float]) -> Iterator[str]:
    for name, value in factors.items():
        symbol, (low, high, _) = FACTORS[name].symbol, FACTORS[name].usual
        if value in (low, high):
            yield f"{symbol} stopped at the end of its range, {low:g} to {high:g}: a value beyond would come nearer."


def cautions(family: Family) -> Iterator[str]:
    """On the statistics that the family is judged by."""
    case, model = family.settings, MODELS[family.settings.uncertainty]
    if model.caution:
        yield model.caution
    if match := matching_statistics(case):
        yield (
            f"{CODES[case.code].name} and the statistics “{model.name}” come from different traditions. "
            f"Its own are “{MODELS[match.uncertainty].name}” (uncertainty {match.uncertainty}), with their own targets."
        )
    if family.load == "wind" and (caution := CODES[case.code].wind.caution):
        yield caution


@dataclass(frozen=True)
class Calibration:
    factors: dict[str, float]  # those that were freed or given, as `assess` takes them
    before: dict[str, float]  # "mean_beta" and "min_beta" of the code as printed
    after: dict[str, float]
    printed: dict[str, float]  # all the code's own factors
    target: float
    steel: float  # that the new factors need, over that of the code as printed
    situations: "pd.DataFrame"  # a row for each beam: share, weight, beta_before, beta_after, steel
    notes: list[str]


def calibrate(
    code: str,
    target: float | None = None,
    *,
    limit_state: str = "flexure",
    load: str = "imposed",
    free: Sequence[str] = LOAD_FACTORS,
    shares: Sequence[float] = USUAL_SHARES,
    weights: str | Sequence[float] = "equal",
    factors: Mapping[str, float] | None = None,
    combination: str = "6.10",
    uncertainty: str = "eurocode",
    statistics: Mapping[str, Any] | None = None,
    model: str = "best",
) -> Calibration:
    """The `free` factors that minimise the weighted squared distance of β from `target`, by default the usual one.

    Eighty beams are sized exactly at each share of variable load. `weights` are the shares': numbers, or "equal",
    "low", "middle" or "high". `factors` holds others at new values. The later keywords are those of `assess`.
    """
    edits: dict[str, Any] = {"statistics": statistics, "factors": factors}
    given = {name: value for name, value in edits.items() if value is not None}
    case = Case(ANY_BEAM, code, uncertainty, model=model, combination=combination, **given)
    family = Family(case, limit_state, load, shares, weights)
    if target is None:
        target = targets_of(case)[limit_state].over_design_life
    require_within(target, TARGET_LIMITS["beta"], "target", "target")
    for name in case.factors:
        require_choice(name, family.printed, f"A factor of {CODES[code].name} in {limit_state}")
    if combination not in (USUAL_COMBINATION, *CODES[code].combination_choices):
        raise InputError(
            f"combination is {combination!r}, which {CODES[code].name} does not have: leave it out.", "combination"
        )
    found = best_factors(family, case.factors, free, target)
    if both := sorted(found.keys() & case.factors.keys()):
        raise InputError(f"{_listed(both)} is both free and given a value: choose one.", "factors")
    before, after = outcome(family, {}), outcome(family, dict(case.factors) | found)
    columns = {
        "share": np.broadcast_to(np.array(family.shares)[:, None], after.beta.shape),
        "weight": after.weights,
        "beta_before": before.beta,
        "beta_after": after.beta,
        "steel": after.steel / before.steel,
    }
    return Calibration(
        dict(case.factors) | found,
        before.summary(),
        after.summary(),
        family.printed,
        float(target),
        after.mean(columns["steel"]),
        data_frame([{name: values.ravel() for name, values in columns.items()}]),
        [*at_a_bound(found), *after.notes(), *cautions(family)],
    )
