"""A user's own statistics, correlations, targets, factors and labels: from a case file's forms to checked records."""

from collections.abc import Mapping

import numpy as np

from ..errors import refusal, require_choice, require_mapping, require_within
from ..messages import Message
from ..numeric import Real
from ..reliability.nataf import correlation_error, correlation_matrix
from .fields import FACTORS, STEEL_AREAS
from .statistics import DISTRIBUTIONS, RULES, VARIABLES, Statistic
from .targets import TARGET_LIMITS, Target

STATISTIC_PARTS = ("distribution", "bias", "cov")
STATISTIC_LIMITS = {"bias": (0.01, 10.0), "cov": (0.0, 1.0)}
TITLE_BLOCK, LONGEST_LABEL = ("project", "author", "checker"), 119


def edited_rows(rows: object, model: Mapping[str, Statistic]) -> dict[str, Statistic]:
    """Only those that differ from the model's."""
    edits = {}
    for name, parts in require_mapping(rows, "statistics").items():
        require_choice(name, VARIABLES, "statistics", "A key of statistics")
        if isinstance(parts, Statistic):
            parts = dict(zip(STATISTIC_PARTS, parts[:3], strict=True))
        for part in require_mapping(parts, "statistics", f"The statistics of {name}"):
            require_choice(part, STATISTIC_PARTS, "statistics", f"A key of {name}'s statistics")
        row = model[name]._replace(**parts)
        require_choice(row.distribution, DISTRIBUTIONS, "statistics", f"The distribution of {name}")
        row = Statistic(row.distribution, _moment(row.bias, name, "bias"), _moment(row.cov, name, "cov"))
        if not row.is_like(model[name]):
            edits[name] = row
    return edits


def _moment(value: object, name: str, part: str) -> Real | str:
    """A number, an array of them, or a rule's name."""
    if isinstance(value, str) and value in RULES:
        return value
    limits, what = STATISTIC_LIMITS[part], Message("", "The {part} of `{name}`", {"part": part, "name": name})
    try:
        values = np.array(value)
    except ValueError:  # ragged
        values = np.array(None)
    if values.dtype.kind not in "fiu" or not values.size:
        return require_within(value, limits, what, "statistics")
    for end in (values.min(), values.max()):
        require_within(end.item(), limits, what, "statistics")
    return values.astype(float) if values.ndim else values.item()


def correlated_pairs(rows: object) -> dict[tuple[str, str], float]:
    if pairs := pairs_from(rows):
        correlation_matrix(list(VARIABLES), pairs)
    return pairs


def pairs_from(rows: object) -> dict[tuple[str, str], float]:
    """From rows of two names and a value, or from a mapping keyed by pairs."""
    if isinstance(rows, Mapping) and all(isinstance(pair, tuple) for pair in rows):
        rows = [[*pair, rho] for pair, rho in rows.items()]
    pairs: dict[tuple[str, str], float] = {}
    for row in rows if isinstance(rows, list | tuple) else [rows]:
        if not (isinstance(row, list | tuple) and len(row) == 3 and all(isinstance(name, str) for name in row[:2])):
            remedy = 'write each pair as ["fy", "fyv", 0.5]'
            raise refusal("not_a_pair", "correlation", row, remedy, "An item of correlation")
        if pairs.setdefault((row[0], row[1]), row[2]) is not row[2]:
            raise correlation_error("given_twice", (row[0], row[1]), "is given twice", "keep one")
    return pairs


def target_from(value: object, state: str) -> Target:
    """From a β, or from its parts by name."""
    parts = value._asdict() if isinstance(value, Target) else value if isinstance(value, Mapping) else {"beta": value}
    for part in parts:
        require_choice(part, TARGET_LIMITS, "targets", f"A key of the {state} target")
    target = Target(**{"beta": None, **parts})
    for part, limits in TARGET_LIMITS.items():
        require_within(getattr(target, part), limits, f"The {state} target's {part}", "targets")
    return target


def checked_factors(factors: object) -> dict[str, float]:
    checked = {}
    for name, value in require_mapping(factors, "factors").items():
        require_choice(name, FACTORS, "factors", "A key of factors")
        what = Message("", "The factor `{name}`", {"name": name})
        checked[name] = float(require_within(value, FACTORS[name].limits, what, "factors"))
    return checked


def checked_labels(labels: object) -> dict[str, str]:
    """Without the blank ones."""
    for name, text in (checked := require_mapping(labels, "labels")).items():
        require_choice(name, (*TITLE_BLOCK, *STEEL_AREAS), "labels", "A key of labels")
        if not (isinstance(text, str) and len(text) <= LONGEST_LABEL):
            remedy = "give a text of at most {most} characters"
            raise refusal("wrong_type", "labels", text, remedy, f"The label of {name}", most=LONGEST_LABEL)
    return {name: text for name, text in checked.items() if text.strip()}
