"""A toy code: TS 500's formulas, with other factors."""

from dataclasses import replace

from rcrel_core.codes import ts500
from rcrel_core.codes.base import Wind

CODE = replace(
    ts500.CODE,
    id="toy",
    name="Toy 1",
    edition="Toy 1:2000",
    place=6,
    aliases=("Plaything",),
    cube_strength=True,
    factors={**ts500.CODE.factors, "gamma_G": 1.1, "gamma_Q": 2.0},
    wind=Wind(1.05, 1.75),
)
