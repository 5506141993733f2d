"""Where formulas have no value, as under a root of a strength that may be negative."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from rcrel_core.messages import Message
from rcrel_core.numeric import Array, Real
from rcrel_core.reliability import FormResult, Problem
from rcrel_core.reliability.problem import space_of

from .equation import Equation
from .trees import names_in

_SAMPLES = 8000
_ALONG_AN_AXIS = (-6, -3, 3, 6)  # standard deviations


def chance_of_nan(problem: Problem, found: FormResult) -> tuple[float, dict[str, Real]]:
    """With the likeliest such values that were seen.

    It is sampled about the medians, the design point, and points far out for each variable by itself.
    """
    space = space_of(problem)
    count = len(space.marginals)
    design_point = np.nan_to_num([(found.found or {}).get(name, [0.0])[0] for name in space.marginals])
    axes = np.vstack([reach * np.eye(count) for reach in _ALONG_AN_AXIS])
    centres = np.vstack([axes, np.zeros((len(axes), count)), np.tile(design_point, (len(axes), 1))])
    u = next(space.normals(0, _SAMPLES, _SAMPLES)) + centres[np.arange(_SAMPLES) % len(centres)].T
    with np.errstate(all="ignore"):
        lost = u[:, np.isnan(space.margin(u[..., None])[:, 0])]
        if not lost.size:
            return 0.0, {}
        log_densities = centres @ lost - (centres**2).sum(axis=1, keepdims=True) / 2  # over that of the variables
        weights = len(centres) * np.exp(-special.logsumexp(log_densities, axis=0))
        nearest: Array = lost[:, [np.argmin((lost**2).sum(axis=0))]]
        values = {name: value.item() for name, value in space.physical(nearest).items()}
    return min(float(weights.sum()) / _SAMPLES, 1.0), values | space.constants


def culprit(equation: Equation, values: Mapping[str, Real], or_infinite: bool = False) -> Message:
    """The first line that has no value here, and the variables behind it: "The line a has no value where x = -1"."""
    formulas, steps = equation.formulas, equation.formulas.steps(values)
    behind: dict[str, set[str]] = {name: {name} for name in equation.random}
    for side, lines in formulas.lines.items():
        for line, value in zip(lines, steps[side], strict=True):
            behind[line.name] = set().union(*(behind.get(name, set()) for name in names_in(line.tree)))
            if np.isnan(value) or (or_infinite and np.isinf(value)):
                what = f"The {side}" if line is lines[-1] else f"The line {line.name}"
                where = ", ".join(f"{name} = {float(values[name]):.4g}" for name in values if name in behind[line.name])
                text = "{what} is infinite" if np.isinf(value) else "{what} is not a number"
                return Message("", text + " where {where}" * bool(where), {"what": what, "where": where})
    return Message("", "Both sides are infinite")
