"""The lessons."""

import pytest

from rcrel.dashboard.views.learn.lessons import LESSONS
from tests.visiting import charts, edit, inputs, visit


@pytest.mark.parametrize("name", LESSONS)
def test_every_lesson_follows_its_sliders(name):
    app = visit("learn", lesson=name)
    sliders = inputs(app)
    assert set(sliders) == set(LESSONS[name].sliders)
    for slider, row in sliders.items():
        lowest, highest = (charts(edit(app, **{slider: row[end]})) for end in ("min", "max"))
        assert lowest != highest
