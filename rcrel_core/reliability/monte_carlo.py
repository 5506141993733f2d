"""Crude Monte Carlo simulation."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from ..numeric import Array
from .distributions import Distribution
from .problem import Problem, space_of
from .results import SamplingResult, binomial_interval, sampling_result
from .space import standard_normals, whole_number

_CHUNK = 32_000  # values at a time: few enough to stay in cache


def monte_carlo(problem: Problem, *, samples: int = 100_000, seed: int | None = 0) -> SamplingResult:
    """Count failures, with an exact 95 % interval. The entries of a batch share their random numbers.

    With no failure seen, `pf` and `beta` are NaN and `pf_interval` holds the upper bound.

    Args:
        problem: one `Problem`, or a batch.
        samples: how many to draw. About 100 failures fix `pf` to ±20 %.
        seed: of the random numbers; None for new ones each time.

    >>> from rcrel import Normal, Problem, monte_carlo
    >>> problem = Problem({"R": Normal(300, std=30), "S": Normal(150, std=40)}, lambda R, S: (R, S))
    >>> round(monte_carlo(problem, samples=1_000_000).beta, 1)
    3.0
    """
    (last,) = deque(running_count(problem, samples, seed), maxlen=1)
    return counted(problem, *last)


def counted(problem: Problem, samples: int, failures: Array) -> SamplingResult:
    return sampling_result(failures / samples, *binomial_interval(failures, samples), samples, problem.shape)


def running_count(problem: Problem, samples: int, seed: int | None) -> Iterator[tuple[int, Array]]:
    """Samples drawn and failures seen so far, after each chunk. Early chunks are short, for plots."""
    space, samples = space_of(problem), whole_number(samples, "samples")
    streams = space.streams(seed)
    drawn, failures = 0, np.zeros(space.size, dtype=np.int64)
    # Drawing is most of the work and frees the interpreter, so a long run shares it between two threads.
    # Each variable has its own stream, so the result is the same. The limit state stays on the caller's thread.
    with ThreadPoolExecutor(2) as pool:
        while drawn < samples:
            count = min(samples - drawn, max(drawn // 2, 100), max(_CHUNK // space.size, 4))
            spread = pool.map if count > _CHUNK // 4 else map
            with np.errstate(all="ignore"):
                if space.cholesky is None:
                    draws = spread(partial(_draw, count), space.marginals.values(), streams)
                    values = dict(zip(space.marginals, draws, strict=True))
                else:
                    values = space.physical(standard_normals(streams, count)[..., None])
                safe = space.margin_of(values, (count, space.size)) >= 0  # NaN is never safe
            failures = failures + count - np.count_nonzero(safe, axis=0 if space.size > 1 else None)
            drawn += count
            yield drawn, failures


def _draw(count: int, marginal: Distribution, stream: np.random.Generator) -> Array:
    return marginal._draw(stream, (count, 1))


def sample_sides(problem: Problem, samples: int, seed: int = 0) -> tuple[Array, Array]:
    """Resistance and load effect, each of shape (samples, entries), always from the same numbers."""
    space = problem._space
    with np.errstate(all="ignore"):
        return space.sides(next(space.normals(seed, samples, samples))[..., None])
