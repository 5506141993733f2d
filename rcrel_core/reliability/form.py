"""The first-order reliability method."""

import numpy as np

from .design_point.search import Starts, design_points
from .distributions import Distribution
from .problem import Problem
from .results import Alphas, FormResult, from_beta, points_of, shaped
from .space import whole_number


def form(
    problem: Problem, *, starts: Starts = (), max_iterations: int = 100, near: FormResult | None = None
) -> FormResult:
    """Distance from the origin of standard space to the nearest failure point.

    The search starts at the medians. Where there is another way to fail, `starts` adds searches
    from other points, in standard deviations (`[{"fc": -5}]`), and the nearest result is kept.
    `near` takes the result of a similar problem, whose design points then stand in for the medians.
    """
    space, shape = problem._space, problem.shape
    warm = None if near is None else points_of(near, "near", tuple(space.marginals), shape)
    found = design_points(space, starts, whole_number(max_iterations, "max_iterations"), warm)
    beta, direction = found.nearest()
    blank = np.where(np.isnan(beta), np.nan, 0.0)
    with np.errstate(all="ignore"):
        point = space.physical(np.where(np.isinf(beta), 0, -beta * direction)) | space.constants
        if space.cholesky is not None:
            # Back to the correlated normals, so that α does not depend on the variables' order.
            direction = np.einsum("mji,jm->im", np.linalg.inv(space.cholesky), direction)
            direction /= np.linalg.norm(direction, axis=0)
    cosines = dict(zip(space.marginals, direction, strict=True))
    alpha = Alphas(
        (name, shaped(cosines.get(name, blank), shape))
        for name, variable in problem.variables.items()
        if isinstance(variable, Distribution)
    )
    alpha.found, alpha.axes = found, tuple(space.marginals)
    design_point = {name: shaped(point[name] + blank, shape) for name in problem.variables}
    return FormResult(*from_beta(beta, shape), alpha, design_point)
