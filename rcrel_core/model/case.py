"""A case: one beam, or a batch, with everything else that decides its results."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

from ..codes import CODES, COMBINATIONS
from ..codes.base import USUAL_COMBINATION, Code
from ..errors import InputError, require_choice, require_mapping, require_within
from ..numeric import Real
from .beam import Beam
from .edits import checked_factors, correlated_pairs, edited_rows, target_from
from .evidence import checked_evidence, checked_exposure
from .predictors import MODEL_NAMES, Predictor, predictor_for
from .statistics import ASSUMED_IN_1_0, MODELS, Statistic
from .targets import US_TARGETS, Target


class Method(NamedTuple):
    label: str
    samples: int = 0  # unless the case says otherwise; 0 for a method that does not sample


METHODS = {
    "form": Method("FORM"),
    "fosm": Method("FOSM"),
    "sorm": Method("SORM"),
    "monte_carlo": Method("Monte Carlo", 200_000),
    "importance_sampling": Method("Importance sampling", 20_000),
    "subset_simulation": Method("Subset simulation", 5_000),
}
LONGEST_NAME = 200
SAMPLE_RANGE = 5  # a case may have this many times more or fewer samples than usual: it is solved at every move


@dataclass(frozen=True)
class Case:
    """A beam with all else that a case file holds. `statistics`, `correlation` and `targets` take the file's forms."""

    beam: Beam
    code: str
    uncertainty: str = "eurocode"
    statistics: Mapping[str, Statistic] = field(default_factory=dict)  # rows that differ from the model's
    correlation: Mapping[tuple[str, str], float] = field(default_factory=dict)
    method: str = "form"
    samples: int | None = None
    targets: Mapping[str, Target] = field(default_factory=dict)  # by limit state, where not the usual one
    name: str = "beam"
    model: str = "best"  # or "code": what predicts shear and deflection in β
    factors: Mapping[str, float] = field(default_factory=dict)
    combination: str = USUAL_COMBINATION
    units: str = "metric"  # for display only
    evidence: Mapping[str, Any] = field(default_factory=dict)
    exposure: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not isinstance(self.beam, Beam):
            raise InputError(f"beam is {self.beam!r:.60}: give a Beam.", "beam")
        require_choice(self.code, CODES, "code")
        require_choice(self.uncertainty, MODELS, "uncertainty")
        require_choice(self.method, METHODS, "method")
        require_choice(self.model, MODEL_NAMES, "model")
        require_choice(self.combination, COMBINATIONS, "combination")
        require_choice(self.units, dict.fromkeys(("metric", "us")), "units")
        if len(str(self.name)) > LONGEST_NAME:
            raise InputError(f"name has {len(str(self.name)):,} characters: use at most {LONGEST_NAME}.", "name")
        if self.samples is not None:
            usual = METHODS[self.method].samples or METHODS["monte_carlo"].samples
            require_within(self.samples, (usual / SAMPLE_RANGE, usual * SAMPLE_RANGE), "samples", "samples")
        targets = require_mapping(self.targets, "targets")
        settle = partial(object.__setattr__, self)
        settle("statistics", edited_rows(self.statistics, MODELS[self.uncertainty].rows))
        settle("correlation", correlated_pairs(self.correlation))
        settle("evidence", checked_evidence(self.evidence, self.beam))
        settle("exposure", checked_exposure(self.exposure, self.beam))
        settle("factors", checked_factors(self.factors))
        settle("targets", {state: target_from(value, state) for state, value in targets.items()})

    @property
    def rows(self) -> dict[str, Statistic]:
        return MODELS[self.uncertainty].rows | dict(self.statistics)

    @property
    def design_code(self) -> Code:
        """The code, with the case's own factors and combination."""
        return CODES[self.code].modified(self.factors, self.combination)

    @property
    def model_in_use(self) -> str:
        return "code" if MODELS[self.uncertainty].own_formulas else self.model

    @property
    def predictor(self) -> Predictor:
        return predictor_for(self.design_code, self.model_in_use)

    @property
    def sample_count(self) -> int:
        return int(self.samples or METHODS[self.method].samples)

    def by(self, method: str) -> "Case":
        """The same case under another method. A sample count belongs to the method it was chosen for."""
        return self if method == self.method else replace(self, method=method, samples=None)

    def under(self, code: str) -> "Case":
        """The same physical beam under another code."""
        require_choice(code, CODES, "code")
        return replace(self, code=code, beam=replace(self.beam, fck=same_concrete(self.beam.fck, self.code, code)))


def with_best_estimate(case: Case) -> Case:
    """A case from release 1.0 brought up to date: that release saved its assumed deflection factor in every case."""
    edits = {name: row for name, row in case.statistics.items() if (name, row[:3]) != ASSUMED_IN_1_0}
    return replace(case, model="best", statistics=edits)


def matching_statistics(case: Case) -> Case | None:
    """The case with the statistics and targets of its code's tradition, if it has those of another."""
    wanted, held = CODES[case.code].tradition, MODELS[case.uncertainty].tradition
    if not (wanted and held) or wanted == held:
        return None
    if wanted == "us":
        targets = dict.fromkeys(("flexure", "shear"), US_TARGETS["ASCE 7 category II"]) | dict(case.targets)
    else:
        targets = {state: target for state, target in case.targets.items() if target not in US_TARGETS.values()}
    return replace(case, uncertainty=wanted, targets=targets)


def same_concrete(fck: Real, source: str, target: str) -> Real:
    return fck * (CODES[source].cylinder_ratio / CODES[target].cylinder_ratio)


def conversion_note(fck: float, source: str, target: str) -> str:
    """What `same_concrete` did, or "" if both codes test the same specimen."""
    if CODES[source].cube_strength == CODES[target].cube_strength:
        return ""
    before, after = ("cube", "cylinder") if CODES[source].cube_strength else ("cylinder", "cube")
    converted = same_concrete(fck, source, target)
    return (
        f"Same concrete: {fck:.4g} MPa ({before}) was converted to {converted:.4g} MPa ({after}) for "
        f"{CODES[target].name}."
    )
