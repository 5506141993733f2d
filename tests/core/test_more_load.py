"""Seeded properties over every kind of support: more load never raises β, and no result is missing."""

import numpy as np
import pytest

from rcrel import Beam, assess
from rcrel_core.codes import CODES
from rcrel_core.mechanics.member import SUPPORTS


def random_beam(random, support):
    """One that somebody might build, as the arguments of `Beam`."""
    between, span = random.uniform, random.uniform(3, 9)
    d = 1000 * span / between(9, 18)
    b = max(200, d * between(0.4, 0.8))
    steel = between(0.004, 0.018) * b * d
    load = between(0.4, 1.1) * steel * 435 * 0.85 * d / 1e6 * 8 / span**2 / 1.4
    values = {"b": b, "d": d, "h": d + 50, "As": steel, "fck": between(25, 45), "fy": 500}
    values |= {"Asv": between(57, 160), "sv": between(100, 350), "shear_at": random.choice(["support", "d"]).item()}
    values |= {
        name: load * between(0.05, most) for name, most in {"gk": 0.6, "qk": 0.6, "sk": 0.3, "Pg": 1, "Pq": 1}.items()
    }
    if support == "spans":
        values |= {"spans": span * between(0.6, 1.1, random.integers(1, 4)), "right_overhang": between(0, 0.35 * span)}
    else:
        values |= {"support": support, "span": span / 2.2 if support == "cantilever" else span}
    if support == "continuous":
        values |= {"left_span": span * between(0.5, 1.3), "right_span": random.choice([0, span])}
    if support not in ("simple", "cantilever"):
        values["As_span"] = steel * between(0.4, 1.1)
    return values | {"Px": between(0, 1) * np.sum(values.get("spans", values.get("span")))}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("support", [*SUPPORTS, "spans"])
def test_more_load_never_raises_beta(support, seed):
    random = np.random.default_rng([seed, len(support), ord(support[0])])
    values, code = random_beam(random, support), list(CODES)[seed % len(CODES)]
    # Among several spans a permanent load can truly relieve another span, so there only the others grow.
    names = ["qk", "sk", "Pq"] if support in ("spans", "continuous") else ["gk", "qk", "sk", "Pg", "Pq"]
    grown = {
        name: values[name] * np.where(row[:, None], np.linspace(0, 2, 5), 1)
        for name, row in zip(names, np.eye(len(names)), strict=True)
    }
    for state, found in assess(Beam(**values | grown), code).items():
        assert np.isfinite(found.utilisation).all()
        if state != "span_depth":
            assert np.isfinite(found.beta).all()
            # A point load near one end shortens the shear span of both, as the manual says.
            one_shear_span = np.array([state == "shear" and name[0] == "P" for name in names])
            assert (np.diff(np.minimum(found.beta, 8)).max(axis=1) < np.where(one_shear_span, 0.03, 0.005)).all()
