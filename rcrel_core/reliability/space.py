"""A problem as the solvers see it: a flat batch of functions of independent standard normals.

Points have the shape (variables, ..., entries).
"""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Integral

import numpy as np

from ..numeric import Array, Real
from .distributions import Distribution, select

LimitFunction = Callable[..., tuple[Real, Real]]  # the variables, by keyword → resistance and load effect
_STEP = 1e-6  # of a standard deviation, so that no tolerance depends on units
_MOST_KEPT = 20_000  # samples of one variable: a shorter run is drawn once and kept


@dataclass(frozen=True)
class Space:
    marginals: dict[str, Distribution]
    constants: dict[str, Array]
    limit_state: LimitFunction
    size: int
    cholesky: Array | None = None
    noiseless: bool = False  # known to be

    def take(self, rows: Array) -> "Space":
        shape, factor = (self.size,), self.cholesky
        return replace(
            self,
            marginals={
                k: v._select(shape, rows) if v.std.ndim or v.mean.ndim else v for k, v in self.marginals.items()
            },
            constants={k: select(v, shape, rows) for k, v in self.constants.items()},
            size=len(rows),
            cholesky=factor if factor is None or len(factor) == 1 else factor[rows],
        )

    def blocks(self, size: int) -> Iterator["Space"]:
        """The batch in pieces, which bounds memory and keeps the working arrays in cache."""
        if self.size <= size:
            yield self
        else:
            for start in range(0, self.size, size):
                yield self.take(np.arange(start, min(start + size, self.size)))

    def correlate(self, u: Array) -> Array:
        return u if self.cholesky is None else np.einsum("mij,j...m->i...m", self.cholesky, u)

    def physical(self, u: Array) -> dict[str, Array]:
        pairs = zip(self.marginals.items(), self.correlate(u), strict=True)
        return {name: marginal.from_standard(z) for (name, marginal), z in pairs}

    def margin_of(self, values: dict[str, Array], shape: tuple[int, ...]) -> Array:
        resistance, load = self.limit_state(**values, **self.constants)
        margin = np.subtract(resistance, load, dtype=float)
        return margin if margin.shape == shape else np.broadcast_to(margin, shape)

    def margin(self, u: Array) -> Array:
        return self.margin_of(self.physical(u), (*u.shape[1:-1], self.size))

    def sides(self, u: Array) -> tuple[Array, Array]:
        resistance, load = self.limit_state(**self.physical(u), **self.constants)
        zeros = np.zeros((*u.shape[1:-1], self.size))
        return resistance + zeros, load + zeros

    def in_logarithms(self, where: Array) -> "Space":
        """The same failure surface, with log(resistance / load) as the margin of these entries."""
        key, everywhere = "in logarithms", where.all()

        def limit_state(**values: Array) -> tuple[Array, float]:
            chosen = values.pop(key)
            resistance, load = self.limit_state(**values)
            logs = np.log(resistance / np.maximum(load, 0))
            return logs if everywhere else np.where(chosen, logs, resistance - load), 0.0

        return replace(self, constants=self.constants | {key: where}, limit_state=limit_state)

    def linearise(self, u: Array, step: float = _STEP) -> tuple[Array, Array]:
        """The margin and its gradient at `u`, from one call of the limit state."""
        count = len(u)
        pair = np.empty((count, 2, *u.shape[1:]))
        pair[:, 0] = self.correlate(u)
        np.add(pair[:, 0], step, out=pair[:, 1])
        # Only two values of each variable are transformed, however many points the gradient needs.
        for index, marginal in enumerate(self.marginals.values()):
            pair[index] = marginal.from_standard(pair[index])
        points = pair[:, :1].repeat(count + 1, axis=1)
        diagonal = np.arange(count)
        points[diagonal, diagonal] = pair[:, 1]
        margins = self.margin_of(dict(zip(self.marginals, points, strict=True)), points.shape[1:])
        gradient = (margins[:-1] - margins[-1]) / step
        if self.cholesky is not None:
            gradient = np.einsum("mij,i...m->j...m", self.cholesky, gradient)
        return margins[-1], gradient

    def certain(self) -> Array:
        """Entries with no spread at all, whose outcome is known."""
        fixed = np.ones(self.size, dtype=bool)
        for marginal in self.marginals.values():
            fixed &= marginal.std == 0
        return fixed

    def streams(self, seed: int | None, *extra: str) -> list[np.random.Generator]:
        """One generator a variable, keyed by name: its numbers do not depend on the other variables."""
        return [_stream(_checked(seed), name) for name in (*self.marginals, *extra)]

    def normals(self, seed: int | None, samples: int, chunk: int, *extra: str) -> Iterator[Array]:
        """The standard normals of `streams`, in pieces of shape (variables, at most `chunk`)."""
        if _checked(seed) is not None and samples <= min(chunk, _MOST_KEPT):
            yield np.array([_kept(seed, name, samples) for name in (*self.marginals, *extra)]).reshape(-1, samples)
        else:
            streams = self.streams(seed, *extra)
            for start in range(0, samples, chunk):
                yield standard_normals(streams, min(chunk, samples - start))


def _checked(seed: int | None) -> int | None:
    if seed is not None and not (isinstance(seed, Integral) and int(seed) >= 0):
        raise ValueError(f"seed is {seed!r}: give a whole number of 0 or more, or None.")
    return seed


def _stream(seed: int | None, name: str) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=[zlib.crc32(name.encode())])))


@lru_cache(maxsize=96)
def _kept(seed: int, name: str, count: int) -> Array:
    return _stream(seed, name).standard_normal(count)


def standard_normals(streams: list[np.random.Generator], count: int) -> Array:
    u = np.empty((len(streams), count))
    for row, stream in zip(u, streams, strict=True):
        stream.standard_normal(out=row)
    return u


def whole_number(value: object, what: str, least: int = 1) -> int:
    if not (isinstance(value, Integral | float) and float(value) >= least and float(value).is_integer()):
        raise ValueError(f"{what} is {value!r}: give a whole number of {least} or more.")
    return int(value)
