"""The first-order reliability method."""

import numpy as np

from .design_point.hlrf import SETTLED
from .design_point.search import Starts, design_points
from .distributions import Distribution
from .problem import Problem, space_of
from .results import FormResult, from_beta, points_of, shaped
from .space import whole_number


def form(
    problem: Problem, *, starts: Starts = (), max_iterations: int = 100, near: FormResult | None = None
) -> FormResult:
    """The first-order reliability method: β is the distance to the nearest failure point, in standard deviations.

    The search is the improved HL-RF, with a cutting-plane search on kinks; the manual's page on methods states it.

    Args:
        problem: one `Problem`, or a batch.
        starts: points to search from beside the medians, in standard deviations, such as [{"fc": -5}]. Give one for
            each other way to fail; the nearest result is kept.
        max_iterations: of each search.
        near: the result of a similar problem, whose design points then stand in for the medians.

    >>> from rcrel import Normal, Problem, form
    >>> problem = Problem({"R": Normal(300, std=30), "S": Normal(150, std=40)}, lambda R, S: (R, S))
    >>> round(form(problem).beta, 3)
    3.0
    """
    return searched(problem, starts, whole_number(max_iterations, "max_iterations"), near)


def searched(
    problem: Problem, starts: Starts = (), limit: int = 100, near: FormResult | None = None, settled: float = SETTLED
) -> FormResult:
    """`form`, with a choice of the step that ends a search."""
    space, shape = space_of(problem), problem.shape
    warm = None if near is None else points_of(near, "near", tuple(space.marginals), shape)
    found = design_points(space, starts, limit, warm, settled)
    beta, direction = found.nearest()
    blank = np.where(np.isnan(beta), np.nan, 0.0)
    with np.errstate(all="ignore"):
        point = space.physical(np.where(np.isinf(beta), 0, -beta * direction)) | space.constants
        if space.cholesky is not None:
            # Back to the correlated normals, so that α does not depend on the variables' order.
            direction = np.einsum("mji,jm->im", np.linalg.inv(space.cholesky), direction)
            direction /= np.linalg.norm(direction, axis=0)
    cosines = dict(zip(space.marginals, direction, strict=True))
    random = (name for name, variable in problem.variables.items() if isinstance(variable, Distribution))
    alpha = {name: shaped(cosines.get(name, blank), shape) for name in random}
    design_point = {name: shaped(point[name] + blank, shape) for name in problem.variables}
    ends = {
        name: rows if shape else rows.ravel().tolist()
        for name, rows in zip(space.marginals, found.points(), strict=True)
    }
    return FormResult(*from_beta(beta, shape), alpha, design_point, ends)
