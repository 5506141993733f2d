"""The statement of a reliability problem, or of a whole batch of them."""

import math
from collections.abc import Mapping
from typing import Any, ClassVar, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..errors import require_kind, shape_error
from ..numeric import Array
from .distributions import Distribution, finite_array, read_only, select
from .nataf import Correlation, correlation_matrix, normal_cholesky
from .space import LimitFunction, Space


def _refuse(*arguments: object, **keywords: object) -> NoReturn:
    raise AttributeError("A Problem cannot be changed: make a new one.")


class _Fixed(dict):
    """A dictionary that refuses changes. A copy of it is an ordinary one."""

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict]]:
        return dict, (dict(self),)


class Problem:
    """Variables, and a function of them that returns (resistance, load effect).

    Failure is resistance < load effect. Arrays among the means, spreads and constants broadcast into a batch, and
    every result has that `shape`. A problem cannot be changed once it is made: make another.

    Args:
        variables: by name, a distribution or a constant. Any units serve, if the function's agree.
        limit_state: takes every variable as a keyword, works on NumPy arrays, and returns the two sides.
        correlation: between pairs of variables, such as {("R", "S"): 0.3}, by the Nataf model.

    >>> from rcrel import Normal, Problem, form
    >>> problem = Problem({"R": Normal([300, 350], std=30), "S": Normal(150, std=40)}, lambda R, S: (R, S))
    >>> problem.shape, form(problem).beta.round(3).tolist()
    ((2,), [3.0, 4.0])
    """

    _trusted: ClassVar[bool] = False

    def __init__(
        self,
        variables: Mapping[str, Distribution | ArrayLike],
        limit_state: LimitFunction,
        correlation: Correlation | None = None,
    ):
        if not isinstance(variables, Mapping) or not all(isinstance(name, str) for name in variables):
            raise ValueError(f"variables is {variables!r}: give a dict of names to distributions or numbers.")
        self.variables: Mapping[str, Distribution | Array] = _Fixed(
            (name, value if isinstance(value, Distribution) else read_only(finite_array(value, f"Variable {name}")))
            for name, value in variables.items()
        )
        self.limit_state = limit_state
        self.correlation: Correlation = _Fixed(correlation or {})
        self.shape = self._batch_shape()
        self._space = self._flatten()
        if not self._trusted:
            self._try_limit_state()

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("variables", "limit_state", "correlation") and name in vars(self):
            _refuse()
        super().__setattr__(name, value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, variables=_Fixed(state["variables"]), correlation=_Fixed(state["correlation"]))

    def _batch_shape(self) -> tuple[int, ...]:
        shapes = {
            name: np.broadcast(value.mean, value.std).shape if isinstance(value, Distribution) else value.shape
            for name, value in self.variables.items()
        }
        try:
            shape = np.broadcast_shapes(*set(shapes.values()))
        except ValueError:
            raise shape_error("variables", shapes) from None
        if 0 in shape:
            raise ValueError(f"The batch has shape {shape}: give at least one entry.")
        return shape

    def _flatten(self) -> Space:
        marginals, constants, everything = {}, {}, slice(None)
        for name, value in self.variables.items():
            if not isinstance(value, Distribution):
                constants[name] = select(value, self.shape, everything)
            elif value.std.any():
                marginals[name] = value._select(self.shape, everything) if self.shape else value
            else:
                constants[name] = select(value.mean, self.shape, everything)
        if self.correlation:
            correlation_matrix(list(self.variables), self.correlation)
        active = {pair: rho for pair, rho in self.correlation.items() if set(pair) <= set(marginals)}
        cholesky = normal_cholesky(marginals, active) if active else None
        return Space(marginals, constants, self.limit_state, math.prod(self.shape), cholesky, self._trusted)

    def _try_limit_state(self) -> None:
        """One call on one entry, so that a function the solvers cannot use is refused here."""
        first = self._space if not self.shape else self._space.take(np.zeros(1, dtype=int))
        means = {name: marginal.mean.reshape(1, 1) for name, marginal in first.marginals.items()}
        try:
            with np.errstate(all="ignore"):
                outcome = self.limit_state(**means, **first.constants)
        except TypeError as error:
            names = ", ".join(self.variables)
            raise ValueError(f"The limit state must take arrays by the keywords {names}: {error}") from error
        if not (isinstance(outcome, tuple | list) and len(outcome) == 2):
            raise ValueError("The limit state must return (resistance, load effect); write a margin g as (g, 0).")
        if any(np.size(side) != 1 for side in outcome):
            raise ValueError(
                "The limit state uses an array of its own: list that array among the variables, as a constant."
            )


class TrustedProblem(Problem):
    """Its function is known to suit the solvers and to have no noise, which spares the calls that would test that."""

    _trusted = True


def space_of(problem: object) -> Space:
    return require_kind(problem, Problem, "problem", "give a Problem; for a beam, use assess")._space
