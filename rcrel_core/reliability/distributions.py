"""Marginal distributions, each a map from a standard normal value that keeps both tails."""

from abc import ABC, abstractmethod
from copy import copy
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..numeric import Array, Flag, Real, find_root


def require(valid: Flag, values: Array, what: str, remedy: str) -> None:
    if not np.asarray(valid).all():
        culprit = np.broadcast_to(values, np.shape(valid))[np.logical_not(valid)].flat[0]
        raise ValueError(f"{what} is {culprit:g}: {remedy}.")


def finite_array(value: ArrayLike, what: str) -> Array:
    try:
        values = np.array(value, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{what} is {value!r}: give a number or an array of numbers.") from None
    require(np.isfinite(values), values, what, "give a finite number")
    return values


def read_only(values: ArrayLike) -> Array:
    """What has been derived from it would not follow a change."""
    array = np.asarray(values)
    array.flags.writeable = False
    return array


def _log_exceedance_rate(u: Real) -> Array:
    """log(−log Φ(u)). Past u = 30, −log Φ(u) equals Φ(−u) and would soon underflow."""
    if np.max(u, initial=0) < 30:
        return np.log(-special.log_ndtr(u))
    return np.where(u < 30, np.log(-special.log_ndtr(np.minimum(u, 30))), special.log_ndtr(-u))


class Distribution(ABC):
    """A random variable given by its own mean and spread, which cannot be changed. Zero spread makes it a constant."""

    mean: Array
    std: Array
    _positive: ClassVar[bool] = False

    def __init__(self, mean: ArrayLike, *, cov: ArrayLike | None = None, std: ArrayLike | None = None):
        kind = type(self).__name__
        spread = std if cov is None else cov
        if spread is None or (cov is not None and std is not None):
            raise ValueError(f"{kind} got cov={cov!r} and std={std!r}: give exactly one of them.")
        what = f"{kind} {'std' if cov is None else 'cov'}"
        mean = finite_array(mean, f"{kind} mean")
        spread = finite_array(spread, what)
        require(spread >= 0, spread, what, "give zero or more")
        self._hold(mean, spread if cov is None else spread * np.abs(mean))
        if self._positive:
            require((self.mean > 0) | (self.std == 0), self.mean, f"{kind} mean", "give a positive value")
        self._parameters = self._fit()

    def _hold(self, mean: ArrayLike, std: ArrayLike) -> None:
        vars(self).update(mean=read_only(mean), std=read_only(std))

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("mean", "std", "cov", "lower", "upper"):
            raise AttributeError(f"{name} cannot be changed: make a new {type(self).__name__}.")
        super().__setattr__(name, value)

    def __setstate__(self, state: dict[str, Array]) -> None:
        """A copy's arrays are new, and would be writable."""
        vars(self).update(state)
        self._hold(self.mean, self.std)

    def _fit(self) -> tuple[Array, ...]:
        return self.mean, self.std

    def _cov(self) -> Array:
        return self.std / np.where(self.std > 0, self.mean, 1)

    @abstractmethod
    def from_standard(self, u: Real) -> Array:
        """The value with the same probability as the standard normal value `u`."""

    def _draw(self, random: np.random.Generator, size: tuple[int, ...]) -> Array:
        return self.from_standard(random.standard_normal(size))

    def _select(self, shape: tuple[int, ...], rows: Array | slice) -> Self:
        chosen = copy(self)
        mean, std, *rest = (select(values, shape, rows) for values in (self.mean, self.std, *self._parameters))
        chosen._hold(mean, std)
        chosen._parameters = tuple(rest)
        return chosen

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.mean}, std={self.std})"


def select(values: Array, shape: tuple[int, ...], rows: Array | slice) -> Array:
    """Some entries of a batch, flattened. A value that the whole batch shares stays one number."""
    if values.ndim == 0:
        return values
    return (values if values.shape == shape else np.broadcast_to(values, shape)).reshape(-1)[rows]


class Normal(Distribution):
    """The normal distribution, usual for sizes and permanent loads.

    Args:
        mean: in the variable's own unit. Each argument may be an array.
        cov, std: the coefficient of variation or the standard deviation; give one.

    >>> from rcrel import Normal
    >>> round(float(Normal(500, std=10).from_standard(-2)), 1)  # two standard deviations down
    480.0
    """

    def from_standard(self, u: Real) -> Array:
        return self.mean + self.std * u


class Lognormal(Distribution):
    """The lognormal distribution, usual for strengths. Its mean and spread are its own, not its logarithm's.

    Args:
        mean: in the variable's own unit. Each argument may be an array.
        cov, std: the coefficient of variation or the standard deviation; give one.

    >>> from rcrel import Lognormal
    >>> round(float(Lognormal(38, cov=0.15).from_standard(-1.645)), 1)  # the 5 % value
    29.4
    """

    _positive = True

    def _fit(self) -> tuple[Array, ...]:
        log_variance = np.log1p(self._cov() ** 2)
        return self.mean * np.exp(-log_variance / 2), np.sqrt(log_variance)

    def from_standard(self, u: Real) -> Array:
        median, log_std = self._parameters
        return median * np.exp(log_std * u)


class Gumbel(Distribution):
    """The type I extreme value distribution of largest values, usual for a load's maximum.

    Args:
        mean: in the variable's own unit. Each argument may be an array.
        cov, std: the coefficient of variation or the standard deviation; give one.

    >>> from rcrel import Gumbel
    >>> round(float(Gumbel(100, cov=0.2).from_standard(2.054)), 1)  # the 98 % value
    151.9
    """

    def _fit(self) -> tuple[Array, ...]:
        scale = self.std * (6**0.5 / np.pi)
        return self.mean - np.euler_gamma * scale, scale

    def from_standard(self, u: Real) -> Array:
        mode, scale = self._parameters
        return mode - scale * _log_exceedance_rate(u)

    def _draw(self, random: np.random.Generator, size: tuple[int, ...]) -> Array:
        mode, scale = self._parameters
        return mode - scale * np.log(random.standard_exponential(size))


class Gamma(Distribution):
    """The gamma distribution, usual for a load at an arbitrary time.

    Args:
        mean: in the variable's own unit. Each argument may be an array.
        cov, std: the coefficient of variation or the standard deviation; give one.

    >>> from rcrel import Gamma
    >>> round(float(Gamma(10, cov=0.5).from_standard(0)), 1)  # the median
    9.2
    """

    _positive = True

    def _fit(self) -> tuple[Array, ...]:
        return (np.where(self.std > 0, self._cov(), 1) ** -2.0,)

    def from_standard(self, u: Real) -> Array:
        shape, tail, upper = np.broadcast_arrays(self._parameters[0], special.ndtr(-np.abs(u)), u > 0)
        value = np.empty(tail.shape)
        value[upper] = special.gammainccinv(shape[upper], tail[upper])
        value[~upper] = special.gammaincinv(shape[~upper], tail[~upper])
        return self.mean * np.where(self.std > 0, value / shape, 1)


class Weibull(Distribution):
    """The two-parameter Weibull distribution of smallest values.

    Args:
        mean: in the variable's own unit. Each argument may be an array.
        cov, std: the coefficient of variation or the standard deviation; give one.

    >>> from rcrel import Weibull
    >>> round(float(Weibull(10, cov=1).from_standard(0)), 1)  # the median
    6.9
    """

    _positive = True

    def _fit(self) -> tuple[Array, ...]:
        wanted = np.log1p(self._cov() ** 2)

        def excess(power: Real) -> Real:
            return special.gammaln(1 + 2 * power) - 2 * special.gammaln(1 + power) - wanted

        power = find_root(excess, 0.0, 50.0, np.sqrt(wanted) * 0.8)
        return self.mean / special.gamma(1 + power), power

    def from_standard(self, u: Real) -> Array:
        scale, power = self._parameters
        return scale * np.exp(power * _log_exceedance_rate(-u))


class Uniform(Distribution):
    """The uniform distribution.

    Args:
        lower, upper: its two ends, in the variable's own unit. Each may be an array.

    >>> from rcrel import Uniform
    >>> round(float(Uniform(20, 40).from_standard(0)), 1)  # the median
    30.0
    """

    def __init__(self, lower: ArrayLike, upper: ArrayLike):
        low, high = finite_array(lower, "Uniform lower"), finite_array(upper, "Uniform upper")
        require(high >= low, high, "Uniform upper", "give a value no less than lower")
        super().__init__((low + high) / 2, std=(high - low) / 12**0.5)

    def from_standard(self, u: Real) -> Array:
        return self.mean + 3**0.5 * self.std * special.erf(u / 2**0.5)


class Exponential(Distribution):
    """The exponential distribution, from 0.

    Args:
        mean: in the variable's own unit. It may be an array.

    >>> from rcrel import Exponential
    >>> round(float(Exponential(10).from_standard(0)), 1)  # the median
    6.9
    """

    _positive = True

    def __init__(self, mean: ArrayLike):
        super().__init__(mean, cov=1.0)

    def from_standard(self, u: Real) -> Array:
        return -self.mean * special.log_ndtr(-u)
