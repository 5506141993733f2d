"""A beam as the engineer describes it."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real as Number
from typing import Any

import numpy as np

from ..errors import InputError, require_choice
from ..mechanics.member import SUPPORTS
from ..numeric import Real
from .faults import faults
from .fields import FIELDS

REQUIRED = ("b", "h", "d", "As", "fck", "fy")
SHEAR_PLACES = {"support": "At the support", "d": "At d from the support"}


@dataclass(frozen=True, kw_only=True)
class Beam:
    """Lengths in mm (span in m), areas in mm², strengths in MPa, loads in kN and m.

    Any number may be an array; arrays broadcast into a batch of beams.
    """

    b: Real
    h: Real
    d: Real
    bf: Real | None = None
    hf: Real | None = None
    As: Real
    Asc: Real = 0.0
    dc: Real | None = None
    Asv: Real = 0.0
    sv: Real | None = None
    fck: Real
    fy: Real
    fyv: Real | None = None
    span: Real | None = None
    support: str = "simple"
    gk: Real | None = None
    qk: Real | None = None
    self_weight: bool = True
    Mg: Real | None = None
    Mq: Real | None = None
    Vg: Real | None = None
    Vq: Real | None = None
    deflection_limit: Real = 250.0
    sustained: Real = 0.3
    creep: Real = 2.0
    shrinkage: Real = 0.3
    As_span: Real | None = None
    left_span: Real | None = None
    right_span: Real | None = None
    sk: Real | None = None
    Pg: Real | None = None
    Pq: Real | None = None
    Px: Real | None = None
    Mg_span: Real | None = None
    Mq_span: Real | None = None
    Msnow: Real | None = None
    Msnow_span: Real | None = None
    Vsnow: Real | None = None
    shear_at: str = "support"
    partitions: bool = False
    humidity: Real | None = None
    age_at_loading: Real | None = None

    def __post_init__(self) -> None:
        for name in FIELDS:
            value = getattr(self, name)
            if value is not None or name in REQUIRED or getattr(Beam, name) is not None:
                object.__setattr__(self, name, as_number(value, name, arrays=True))
        require_choice(self.support, SUPPORTS, "support")
        require_choice(self.shear_at, SHEAR_PLACES, "shear_at")
        for name in ("self_weight", "partitions"):
            if not isinstance(getattr(self, name), bool | np.bool_):
                raise InputError(f"{name} is {getattr(self, name)!r:.60}: give true or false.", name)
        values = given(self)
        shapes = {name: value.shape for name, value in values.items() if isinstance(value, np.ndarray)}
        try:
            np.broadcast_shapes(*shapes.values())
        except ValueError:
            raise InputError(f"The inputs have shapes {shapes}: give shapes that broadcast.") from None
        for fault in faults(values):
            raise InputError(fault.describe(values, int(np.argmax(fault.where))), fault.field)


def given(beam: Beam) -> dict[str, Any]:
    return {name: value for name, value in vars(beam).items() if value is not None}


def batch_shape(beam: Beam) -> tuple[int, ...]:
    return np.broadcast_shapes(*(value.shape for value in vars(beam).values() if isinstance(value, np.ndarray)))


def beam_from(values: Mapping[str, Any]) -> Beam:
    """A beam from named values, as a file or a link holds them."""
    for name in values:
        require_choice(name, Beam.__dataclass_fields__, "A beam key")
    present = {name: value for name, value in values.items() if value is not None}
    return Beam(**{**dict.fromkeys(REQUIRED), **present})


def as_number(value: Any, name: str, *, arrays: bool = False) -> Any:
    unit = f" in {FIELDS[name].unit}" if name in FIELDS and FIELDS[name].unit else ""
    if value is None:
        raise InputError(f"{name} is missing: give a number{unit}.", name)
    try:
        if isinstance(value, Number) and not isinstance(value, bool):
            return float(value)
        if arrays and np.asarray(value).dtype.kind in "fiu":
            return np.asarray(value, dtype=float)
    except (ValueError, OverflowError):
        pass
    raise InputError(f"{name} is {value!r:.60}: give a number{unit}.", name)


# For a case that only lends its settings.
ANY_BEAM = Beam(b=300, h=550, d=500, As=1200, fck=30, fy=500, span=6, gk=18, qk=12)
