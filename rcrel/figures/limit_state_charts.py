"""The charts of one limit state."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rcrel_core.assessment.analysis import Analysis
from rcrel_core.explore.scatter import SCATTER, rows_of
from rcrel_core.explore.sweeps import (
    beta_over,
    curve_method,
    curve_of,
    gain_from_halving,
    input_value,
    inputs_of,
    percent_curves,
    range_of,
    relative_curves,
)
from rcrel_core.model.case import METHODS, Case
from rcrel_core.model.statistics import TOGETHER
from rcrel_core.numeric import Array, Real

from . import units
from .charts.sensitivity import spread
from .exhibits import BETA, Axis, Bars, Curves, Sensitivity, Series, Surface, axis_of, target_level
from .names import field_of, label_for, variable_words
from .text import amount, listed, uncapitalised
from .two_sides import untested

Others = Mapping[str, Analysis]  # the alternatives, by name
_MOST_HALVED = 8  # variables


def _title(analysis: Analysis, what: str) -> str:
    method = "with corrosion, by sampling" if analysis.corrodes else METHODS[curve_method(analysis.case.method)].label
    return f"{analysis.limit_state.label}: {what} ({method})"


def _symbol(name: str) -> str:
    return field_of(name).symbol


def every_input(analysis: Analysis, reach: float = 20, others: Others | None = None, hand: str = "") -> Sensitivity:
    """A statistic has a curve only while it is in `hand`. The alternatives have that of one input."""
    percents, curves = percent_curves(analysis, analysis.case.method, reach)
    if hand in SCATTER and _has_a_curve(analysis, hand) and not _needs_new_tables(analysis, hand):
        curves = curves | {hand: _by_percent(analysis, hand, percents)}
    hand = hand if hand in curves else ""
    ghostly = hand or max(curves, key=lambda name: spread(curves[name]))
    ghosts = [_ghost_by_percent(name, other, ghostly, percents, analysis) for name, other in (others or {}).items()]
    exhibit = Sensitivity(
        _title(analysis, "β as each input moves"),
        percents,
        curves,
        analysis.target,
        ghosts=ghosts,
        sampled=float(analysis.believed) if analysis.disputed else np.nan,
        note=f"The grey curves are the alternatives', as {_symbol(ghostly)} moves from the value that each has."
        if ghosts
        else "",
    )
    if not hand:
        return exhibit
    title = Axis("", field_of(hand).unit, _symbol(hand))
    return replace(exhibit, hand=hand, hand_title=title, hand_value=input_value(analysis.case, hand))


def _ghost_by_percent(label: str, other: Analysis, name: str, percents: Array, present: Analysis) -> Series:
    """About its own value, which it names where that is not the one above the chart."""
    if not _has_a_curve(other, name):
        return _flat_ghost(label, other, name, percents)
    own = input_value(other.case, name)
    aside = "" if own == input_value(present.case, name) else f"from {amount(field_of(name), own, 4)}"
    return Series(label, percents, _by_percent(other, name, percents), "ghost", aside=aside)


def _flat_ghost(label: str, other: Analysis, name: str, along: Array) -> Series:
    return Series(label, along, np.full(len(along), float(other.believed)), "ghost", aside=f"{_symbol(name)} not used")


def _by_percent(analysis: Analysis, name: str, percents: Array) -> Array:
    return curve_of(analysis, name, input_value(analysis.case, name) * (1 + percents / 100))


def _has_a_curve(analysis: Analysis, name: str) -> bool:
    return name in inputs_of(analysis) and bool(input_value(analysis.case, name))


def _needs_new_tables(analysis: Analysis, name: str) -> bool:
    """With snow, each point of a load's scatter does, which is too slow for a drag."""
    return bool(analysis.drag and analysis.mode.load == TOGETHER and name.partition(".")[0] in rows_of(TOGETHER))


def one_input(
    analysis: Analysis,
    name: str,
    ends: tuple[float, float],
    family: str = "",
    members: Sequence[float] = (),
    others: Others | None = None,
) -> Curves:
    """With a curve for each of the `members` of a second input, or for round values about its present one."""
    case, state, now = analysis.case, analysis.state, input_value(analysis.case, name)
    along = np.linspace(*ends, 25)
    values = np.unique(np.r_[along, now if ends[0] <= now <= ends[1] else ends[0]])
    if family:
        each = np.array(members or family_values(case, family))
        betas = beta_over(case, state, {name: values, family: each[:, None]})
        labels = [f"{_symbol(family)} = {amount(field_of(family), member, 4 if members else 3)}" for member in each]
    else:
        betas, labels = beta_over(case, state, {name: values[None]}), ["β"]
    series = [Series(label, values, row) for label, row in zip(labels, betas, strict=True)]
    for label, other in (others or {}).items():
        if name in inputs_of(other):
            series.append(Series(label, along, curve_of(other, name, along), "ghost"))
        else:
            series.append(_flat_ghost(label, other, name, along))
    series.append(Series("This beam", np.array([now]), beta_over(case, state, {name: np.array([now])}), "now"))
    title, levels = _title(analysis, f"β against {_symbol(name)}"), target_level(analysis.target)
    return Curves(title, axis_of(field_of(name)), series, levels=levels, input=name, note=held(case, (name, family)))


def held(case: Case, moved: Collection[str]) -> str:
    """What stays as these inputs move, where that is not simply every other input."""
    beam, sentences = case.beam, []
    imposed, own_weight = field_of("qk"), " Self-weight is added, and is not in the ratio." if beam.self_weight else ""
    permanent, load = (uncapitalised(label_for(each)) for each in ("Permanent load", "Imposed load"))
    if "load_ratio" in moved:
        kept = "" if "qk" in moved else f", and the {load} stays at {amount(imposed, beam.qk or 0)}"
        sentences.append(f"The load ratio changes the {permanent}{kept}.{own_weight}")
    if "imposed_share" in moved:
        total = amount(imposed, (beam.gk or 0) + (beam.qk or 0))
        sentences.append(f"The {listed([permanent, load])} together stay at {total}.{own_weight}")
    if "d" in moved:
        sentences.append(f"As d moves, h − d stays at {amount(field_of('d'), beam.h - beam.d)}.")
    return " ".join(sentences)


def family_values(case: Case, name: str) -> list[float]:
    """Up to five round values about the present one."""
    now, (low, high) = input_value(case, name), range_of(case, name)
    unit = units.unit(field_of(name).unit, _symbol(name))
    rough = unit.shown(high - low) / 7
    power = 10 ** np.floor(np.log10(rough))
    step = unit.stored(power * min((1, 2, 2.5, 5, 10), key=lambda size: abs(size * power - rough)))
    candidates = now + step * np.array([0, 1, -1, 2, -2, 3, -3, 4, -4])
    return sorted(candidates[(candidates >= low - 1e-9) & (candidates <= high + 1e-9)][:5].tolist())


def tornado(analysis: Analysis, reach: float = 10) -> Bars:
    curves = relative_curves(analysis.case, analysis.state, np.array([-reach, 0, reach]))
    names = sorted(curves, key=lambda name: -spread(curves[name]))
    lower, now, higher = np.array([curves[name] for name in names]).T
    series = {f"Input {reach:g} % lower": lower, f"Input {reach:g} % higher": higher}
    base = float(np.nan_to_num(now[0], posinf=0, neginf=0)) or 1e-9
    return Bars(
        _title(analysis, "what moves β"),
        BETA,
        [field_of(name).label for name in names],
        series,
        base=base,
    )


def shares(analysis: Analysis) -> Bars:
    alphas = {variable_words(name)[0]: alpha for name, alpha in analysis.form.alpha.items() if alpha}
    beside = ", apart from corrosion" if analysis.corrodes else ""
    return variance_shares(analysis.limit_state.label, alphas, untested(analysis) + beside)


def variance_shares(subject: str, alphas: Mapping[str, Real], proviso: str = "") -> Bars:
    squares = {name: 100 * alpha**2 for name, alpha in alphas.items()}
    names = sorted(squares, key=lambda name: -squares[name])
    title = f"{subject}: where the uncertainty comes from{proviso} (FORM)"
    return Bars(title, "Share of the variance, α² (%)", names, {"α²": np.array([squares[name] for name in names])})


def halving(analysis: Analysis) -> Bars:
    alpha = analysis.form.alpha
    ranked = sorted((name for name in alpha if alpha[name]), key=lambda name: -abs(float(alpha[name])))
    gains = gain_from_halving(analysis, ranked[:_MOST_HALVED])
    beside = ", apart from corrosion" if analysis.corrodes else ""
    title = f"{analysis.limit_state.label}: what halving the scatter of each variable adds to β{beside} (FORM)"
    return Bars(title, "Gain in β", [variable_words(name)[0] for name in gains], {"Δβ": np.array([*gains.values()])})


def beta_map(analysis: Analysis, across: str, up: str) -> Surface:
    case = analysis.case
    slow = all(name.partition(".")[0] in rows_of(TOGETHER) for name in (across, up)) and analysis.mode.load == TOGETHER
    xs, ys = (np.linspace(*range_of(case, name), 7 if slow else 19) for name in (across, up))
    beta = beta_over(analysis.case, analysis.state, {across: xs, up: ys[:, None]})
    title = _title(analysis, f"β over {_symbol(across)} and {_symbol(up)}")
    return Surface(
        title,
        axis_of(field_of(across)),
        axis_of(field_of(up)),
        xs,
        ys,
        beta,
        analysis.target,
        (input_value(case, across), input_value(case, up)),
        held(case, (across, up)),
    )
