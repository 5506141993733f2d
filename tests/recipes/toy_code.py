"""A toy code: TS 500's formulas, with other factors."""

from dataclasses import replace

from rcrel_core.codes import ts500
from rcrel_core.codes.base import Factor, Wind, together
from rcrel_core.mechanics.spans import Loads

CODE = replace(
    ts500.CODE,
    id="toy",
    name="Toy 1",
    edition="Toy 1:2000",
    rank=6,
    aliases=("Plaything",),
    cube_strength=True,
    factors={**ts500.CODE.factors, "gamma_G": 1.1, "gamma_Q": 2.0, "gamma_n": 1.0},
    own_factors={"gamma_n": Factor("Importance factor", "γ_n", (0.8, 1.4, 0.01), "On every load.")},
    combine=lambda factors, combination: [
        each.times(Loads(*[factors["gamma_n"]] * 3)) for each in together(factors, combination)
    ],
    wind=Wind(1.05, 1.75),
)
