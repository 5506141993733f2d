"""Reliability of reinforced concrete beams, on a general solver for batches of problems.

The names in `__all__` are the public interface. The modules beneath are internal.
"""

from typing import TYPE_CHECKING

from .assessment.verdict import Assessment, assess, assess_case
from .case_file import load_case, save_case
from .errors import InputError
from .explore.calibration import calibrate
from .explore.life import life_curves
from .explore.sweeps import beta_curves
from .messages import Finding
from .model.beam import Beam
from .model.case import Case
from .reliability import (
    Exponential,
    FormResult,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Problem,
    Result,
    SamplingResult,
    Uniform,
    Weibull,
    form,
    fosm,
    importance_sampling,
    monte_carlo,
    sorm,
    subset_simulation,
)

if TYPE_CHECKING:
    from rcrel.tables.schedule.scripting import assess_schedule

__version__ = "1.2.0"
__all__ = [
    "Assessment",
    "Beam",
    "Case",
    "Exponential",
    "Finding",
    "FormResult",
    "Gamma",
    "Gumbel",
    "InputError",
    "Lognormal",
    "Normal",
    "Problem",
    "Result",
    "SamplingResult",
    "Uniform",
    "Weibull",
    "assess",
    "assess_case",
    "assess_schedule",
    "beta_curves",
    "calibrate",
    "form",
    "fosm",
    "importance_sampling",
    "life_curves",
    "load_case",
    "monte_carlo",
    "save_case",
    "sorm",
    "subset_simulation",
]


def __getattr__(name: str) -> object:
    """`assess_schedule` was released here. It reads spreadsheets with pandas, so it is fetched when first asked for."""
    if name != "assess_schedule":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from rcrel.tables.schedule.scripting import assess_schedule

    return assess_schedule


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
