"""Beams whose nearest way to fail is hard to find."""

import pytest

from rcrel_core import form
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.model.case import Case
from rcrel_core.reliability.importance import _spread


@pytest.mark.parametrize(
    ("seed", "code", "model"), [(51, "bs8110", "best"), (54, "ts500", "best"), (54, "ts500", "code")]
)
def test_a_beam_that_is_whole_at_the_medians_may_fail_by_cracking(seed, code, model, random_beams):
    # Each batch holds one such beam. The expected β is the least from fifty starts all round the medians.
    analysis = Analysis(Case(random_beams(seed, 120), code, model=model), "deflection")
    searched = form(analysis.problem, starts=_spread(list(analysis.form.alpha))).beta
    within_reach = abs(searched) < 8
    assert within_reach.mean() > 0.5
    assert (analysis.form.beta < searched + 0.02)[within_reach].all()
