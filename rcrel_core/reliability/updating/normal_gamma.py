"""Learning a variable's mean and scatter from test results (JCSS Probabilistic Model Code, Part 3, Annex A)."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import hermite_e
from numpy.typing import ArrayLike
from scipy import special

from ...numeric import Array, Real
from ..distributions import Distribution, finite_array

_NODES, _WEIGHTS = hermite_e.hermegauss(32)
_FARTHEST = 30.0  # standard deviations; the tail underflows soon after


class NormalGamma(NamedTuple):
    """What is known of a normal variable: a mean `m` worth `n` results, and a deviation `s` worth `nu`.

    The default knows nothing, which is the case of EN 1990 Annex D. An infinite `nu` means that `s` is known.
    """

    m: Real = 0.0
    n: Real = 0.0
    s: Real = 0.0
    nu: float = 0.0

    def updated(self, results: ArrayLike) -> "NormalGamma":
        values = finite_array(results, "A result").ravel()
        count, mean = len(values), values.mean()
        n, nu = self.n + count, self.nu + count - (not np.any(self.n))
        if nu < 1:
            raise ValueError("One result shows no scatter: give more, or a prior.")
        squares = ((values - mean) ** 2).sum() + self.n * count * (mean - self.m) ** 2 / n
        s = self.s if np.isinf(nu) else np.sqrt((self.nu * self.s**2 + squares) / nu)
        return NormalGamma((self.n * self.m + count * mean) / n, n, s, nu)

    @property
    def scale(self) -> Real:
        """Of the Student distribution that one more result follows."""
        return self.s * np.sqrt(1 + 1 / self.n)

    def fractile(self, share: Real) -> Real:
        return self.m + self.scale * special.stdtrit(self.nu, share)

    def density(self, x: Real) -> Real:
        t, nu = (x - self.m) / self.scale, self.nu
        return (1 + t**2 / nu) ** (-(nu + 1) / 2) / (np.sqrt(nu) * special.beta(0.5, nu / 2) * self.scale)

    def surprise(self, results: ArrayLike) -> Real:
        """The chance of a mean as far from `m` as that of these results, or of as wide a scatter if that is less."""
        values = np.ravel(results)
        t = np.abs(values.mean() - self.m) / (self.s * np.sqrt(1 / self.n + 1 / len(values)))
        as_wide = special.fdtrc(len(values) - 1, self.nu, values.var(ddof=1) / self.s**2) if len(values) > 1 else 1
        return np.minimum(2 * special.stdtr(self.nu, -t), as_wide)


class LogStudent(Distribution):
    """The next value of a variable whose logarithm is `known`.

    It has no finite mean, so it is cut off at `most`. Only FOSM and correlations use the moments that this leaves.
    """

    def __init__(self, known: NormalGamma, most: Real):
        self._nu = known.nu
        self._parameters = tuple(np.asarray(value, dtype=float) for value in (known.m, known.scale, np.log(most)))
        values = self.from_standard(_NODES.reshape(-1, *[1] * np.broadcast(*self._parameters).ndim))
        mean = np.average(values, axis=0, weights=_WEIGHTS)
        self._hold(mean, np.sqrt(np.average((values - mean) ** 2, axis=0, weights=_WEIGHTS)))

    def from_standard(self, u: Real) -> Array:
        centre, scale, top = self._parameters
        distance = np.abs(special.stdtrit(self._nu, special.ndtr(-np.minimum(np.abs(u), _FARTHEST))))
        return np.exp(np.minimum(centre + scale * np.sign(u) * distance, top))
