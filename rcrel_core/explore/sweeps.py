"""β as inputs move: curves, maps, and the value that reaches a target. Each is one batch."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..assessment.analysis import Analysis
from ..assessment.drag import Drag
from ..assessment.states import RANDOM, targets_of
from ..errors import InputError, refusal, require_choice
from ..model.bars import bar_diameter, stirrup_diameter
from ..model.beam import Beam, as_number, beam_from, given
from ..model.case import METHODS, Case, checked, require_one
from ..model.faults import GIVEN_EFFECTS, OVERHANGS, faults
from ..model.fields import LISTS, NUMBERS, Field
from ..model.loads import has_any, load_names, point_place
from ..model.places import steel_in_use
from ..numeric import Array, Real, data_frame
from .scatter import SCATTER, rows_of, scatter_inputs, scatter_value, statistics_in_use, with_scatter

if TYPE_CHECKING:
    import pandas as pd

RATIOS = {
    "load_ratio": Field("Load ratio", "g_k/q_k", "", (0, 100), (0.1, 4, 0.1), "The imposed load is kept."),
    "imposed_share": Field("Imposed share", "χ", "", (0, 1), (0.05, 0.95, 0.05), "The total load is kept."),
}
INPUTS = NUMBERS | RATIOS | SCATTER
CURVE_SAMPLES, _MOST_KEPT = 1000, 24


def inputs_for(case: Case, state: str, *, ratios: bool = False) -> list[str]:
    """The inputs that move this limit state's β. `ratios` adds those that are derived from others."""
    beam, limit_state, present = case.beam, RANDOM[state], given(case.beam).keys()
    effects = [limit_state.effect]
    if limit_state.effect == "M" and beam.As_span is not None:
        effects.append("M_span")
    loads = list(dict.fromkeys(name for effect in effects for name in load_names(beam, effect) or ()))
    on_span = "gk" in loads
    further = [GIVEN_EFFECTS[effect][2] for effect in effects] + ["sk"]
    further += ["Pg", "Pq", "Px", "left_span", "right_span", *OVERHANGS] if on_span else []
    idle = limit_state.idle_inputs(case)
    names = [name for name in limit_state.levers if name not in idle]
    if beam.spans:
        steel = dict.fromkeys(each.field for each in steel_in_use(beam) if {"As", "As_span"} & {*limit_state.levers})
        names = [*steel, *(name for name in names if name not in ("As", "As_span")), *LISTS["spans"][: len(beam.spans)]]
    elif on_span or "span" in limit_state.needs:
        names.append("span")
    names += loads + [name for name in further if name in present]
    if ratios and on_span and beam.Px is None and has_any(beam, "Pg", "Pq"):
        names.append("Px")
    return [*names, "load_ratio", "imposed_share"] if ratios and on_span and beam.qk else names


def every_input_of(case: Case, state: str) -> list[str]:
    """All that can have a curve: those of the beam, the ratios, and the statistics."""
    return [*inputs_for(case, state, ratios=True), *scatter_inputs(case, state)]


def inputs_of(analysis: Analysis) -> list[str]:
    """The same, found once."""
    if not analysis.inputs:
        analysis.inputs = every_input_of(analysis.case, analysis.state)
    return analysis.inputs


def input_value(case: Case, name: str) -> float:
    return scatter_value(case, name) if name in SCATTER else value_of(case.beam, name)


def value_of(beam: Beam, name: str) -> float:
    values: dict[str, Any] = {"gk": 0.0, "qk": 0.0, "fyv": beam.fy} | given(beam)
    if name == "load_ratio":
        return values["gk"] / values["qk"]
    if name == "imposed_share":
        return values["qk"] / (values["gk"] + values["qk"])
    return float(point_place(beam)) if name == "Px" else values.get(name, 0.0)


def changed_values(beam: Beam, changes: Mapping[str, Real]) -> dict[str, Any]:
    """The beam's values after `changes`. The overall depth follows d, and a point load the span, in proportion."""
    values = given(beam) | {"fyv": value_of(beam, "fyv")} | dict(changes)
    if "d" in changes:
        values["h"] = changes["d"] + beam.h - beam.d
    if "span" in changes and beam.Px is not None and beam.span is not None:
        values["Px"] = values["Px"] / beam.span * changes["span"]
    if beam.spans and beam.Px is not None and changes.keys() & {*LISTS["spans"], *OVERHANGS}:
        values["Px"] = _carried(beam, values)
    if "load_ratio" in changes:
        values["gk"] = values.pop("load_ratio") * values["qk"]
    if "imposed_share" in changes:
        share, total = values.pop("imposed_share"), values.get("gk", 0) + values["qk"]
        values |= {"gk": (1 - share) * total, "qk": share * total}
    return values


def _carried(beam: Beam, values: Mapping[str, Any]) -> Real:
    """Where the point load comes to be, if it keeps its place within its own span or overhang."""
    before, place = given(beam), values["Px"]
    start, moved = 0.0, place
    for name in (*LISTS["spans"], "right_overhang"):
        if before.get(name):
            moved = moved + np.clip((place - start) / before[name], 0, 1) * (values[name] - before[name])
            start += before[name]
    if left := before.get("left_overhang"):
        moved = moved + np.clip(place / left, -1, 0) * (values["left_overhang"] - left)
    return moved


def changed_beam(beam: Beam, changes: Mapping[str, Real]) -> Beam:
    return beam_from(changed_values(beam, changes))


def changed_case(case: Case, name: str, value: float) -> Case:
    if name in SCATTER:
        return with_scatter(case, {name: value})
    return replace(case, beam=changed_beam(case.beam, {name: value}))


def varied(case: Case, changes: Mapping[str, Real]) -> tuple[Case, Array]:
    """A batch of changed beams, and which of them are possible. The rest repeat the present beam.

    All keep its bar sizes, so that corrosion does not leap wherever an area happens to be a whole number of bars.
    """
    of_the_beam = {name: value for name, value in changes.items() if name not in SCATTER}
    values, present = changed_values(case.beam, of_the_beam), changed_values(case.beam, {})
    possible = np.ones(np.broadcast_shapes(*map(np.shape, changes.values())), dtype=bool)
    scatter = {name: np.clip(np.nan_to_num(changes[name]), *SCATTER[name].limits) for name in changes.keys() & SCATTER}
    for name, value in scatter.items():
        possible &= value == changes[name]
    for fault in faults(values):
        possible &= np.logical_not(fault.where)
    arrays = {
        name: np.where(possible, value, present.get(name, 0.0)) for name, value in values.items() if np.ndim(value)
    }
    exposure = dict(case.exposure)
    if exposure:
        exposure["bar"] = float(bar_diameter(exposure, case.beam))
        if (stirrup := float(stirrup_diameter(exposure, case.beam))) < exposure["cover"]:
            exposure["stirrup"] = stirrup
    return with_scatter(replace(case, beam=beam_from(values | arrays), exposure=exposure), scatter), possible


def curve_method(method: str) -> str:
    """Curves need a β at every point, which of the sampling methods only importance sampling gives in time."""
    return "importance_sampling" if METHODS[method].samples else method


def beta_over(case: Case, state: str, changes: Mapping[str, Real], drag: Drag | None = None) -> Array:
    """β for every combination that `changes` broadcast to; NaN for an impossible beam.

    In a `drag`, the searches start only from the design points of the beam itself.
    """
    batch, possible = varied(case, changes)
    result = Analysis(batch, state, drag=drag).solve(curve_method(case.method), samples=CURVE_SAMPLES)
    return np.where(possible, result.beta, np.nan)


def one_at_a_time(values: Mapping[str, Real], names: Sequence[str], factors: Array) -> dict[str, Real]:
    """Row i scales the i-th name by each factor and leaves the others alone."""
    return {
        name: values[name] * np.where(row[:, None], factors, 1)
        for name, row in zip(names, np.eye(len(names)), strict=True)
    }


def relative_curves(case: Case, state: str, percents: Array, drag: Drag | None = None) -> dict[str, Array]:
    values = {name: value for name in inputs_for(case, state) if (value := value_of(case.beam, name))}
    betas = beta_over(case, state, one_at_a_time(values, list(values), 1 + percents / 100), drag)
    return dict(zip(values, betas, strict=True))


def _curves_through(analysis: Analysis, method: str, percents: Array) -> dict[str, Array]:
    case, moved = analysis.case.by(method), percents[percents != 0]
    if analysis.drag is None:
        return relative_curves(case, analysis.state, percents)
    own = analysis.solve(method, CURVE_SAMPLES).beta
    curves = relative_curves(case, analysis.state, moved, analysis.drag.within(moved.max()))
    return {name: np.insert(betas, len(moved) // 2, own) for name, betas in curves.items()}


def percent_curves(analysis: Analysis, method: str, reach: float = 20) -> tuple[Array, dict[str, Array]]:
    """Some percentages within ± `reach`, and each input's β at them. An analysis solves them once."""
    fewer = analysis.corrodes or (analysis.drag and len(analysis.modes) > 1)
    percents = np.linspace(-reach, reach, 5 if fewer else 9)
    if (method, reach) not in analysis.curves:
        curves = _curves_through(analysis, method, percents)
        if analysis.corrodes:  # a batch has fewer samples, and its points share their error
            curves = {
                name: betas + np.nan_to_num(analysis.believed - betas[percents == 0]) for name, betas in curves.items()
            }
        analysis.curves[method, reach] = curves
    return percents, analysis.curves[method, reach]


def curve_of(analysis: Analysis, name: str, values: Array) -> Array:
    """β at these values of one input. An analysis keeps its last few, so a case that stays is not solved again."""
    if (key := (name, values.tobytes())) not in analysis.curves:
        if len(analysis.curves) > _MOST_KEPT:
            analysis.curves.clear()
        analysis.curves[key] = {name: beta_over(analysis.case, analysis.state, {name: values}, analysis.drag)}
    return analysis.curves[key][name]


def gain_from_halving(analysis: Analysis, variables: Sequence[str]) -> dict[str, float]:
    """What FORM's β gains when a variable's COV is halved. It leaves out corrosion, and a strength from cores."""
    case = replace(analysis.case.by("form"), exposure={})
    used = statistics_in_use(case, analysis.state)
    behind = {name: rows for name in variables if (rows := [row for row in rows_of(name) if row in used])}
    halved = {
        f"{row}.cov": float(used[row].cov) * np.array([1, *(0.5 if other == name else 1 for other in behind)])
        for name, rows in behind.items()
        for row in rows
    }
    now, *betas = beta_over(case, analysis.state, halved) if halved else [np.nan]
    return {name: float(beta - now) for name, beta in zip(behind, betas, strict=True)}


def beta_curves(
    case: Case, limit_state: str, inputs: Mapping[str, ArrayLike] | Sequence[str] | None = None
) -> "pd.DataFrame":
    """β as each input moves by itself.

    Args:
        case: of one beam.
        limit_state: "flexure", "shear" or "deflection".
        inputs: names of `Beam`'s numbers, each with the values to try, in that input's unit. Bare names move by ±20 %,
            and by default all that matter do. "load_ratio" (gk ÷ qk) and "imposed_share" are inputs too,
            and so is each item of a list, such as "spans.2" or "As_supports.B", and a variable's COV or bias, such as
            "imposed.cov" or "fck.bias".

    Returns:
        A pandas DataFrame with the columns input, value, change (%) and beta. β is NaN where the beam would be
        impossible, or where the method gives no result.

    >>> from rcrel import Beam, Case, beta_curves
    >>> beam = Beam(b=300, h=550, d=500, As=1257, fck=30, fy=500, span=6, gk=18, qk=12)
    >>> beta_curves(Case(beam, "ec2"), "flexure", {"As": [1000, 1257, 1500]}).beta.round(1).tolist()
    [3.7, 4.8, 5.5]
    """
    case = checked(case)
    require_choice(limit_state, RANDOM, "limit_state")
    require_one(case, "give one beam to vary")
    if reason := RANDOM[limit_state].missing_input(case.beam):
        raise InputError(reason, "limit_state")
    offered = every_input_of(case, limit_state)
    if inputs is None:
        inputs = [name for name in inputs_for(case, limit_state) if value_of(case.beam, name)]
    elif not (isinstance(inputs, Collection) and len(inputs)):
        raise refusal("not_a_list", "inputs", inputs, "name at least one input, or leave it out")
    curves = []
    for name in [inputs] if isinstance(inputs, str) else inputs:
        require_choice(name, offered, "inputs", f"An input of {limit_state}")
        now = input_value(case, name)
        asked = inputs[name] if isinstance(inputs, Mapping) else now * np.linspace(0.8, 1.2, 9)
        values = np.ravel(as_number(asked, name, arrays=True))
        change = 100 * (values / now - 1) if now else np.nan
        beta = beta_over(case, limit_state, {name: values})
        curves.append({"input": name, "value": values, "change": change, "beta": beta})
    return data_frame(curves)


def range_of(case: Case, name: str) -> tuple[float, float]:
    """A range worth plotting: about the present value, and within the usual one where that holds it."""
    (low, high, _), value, beam = INPUTS[name].usual, input_value(case, name), case.beam
    if name == "Px":
        length = sum(value_of(beam, name) for name in ("span", *LISTS["spans"], "right_overhang"))
        return 0.0 - value_of(beam, "left_overhang"), length
    if name in (*RATIOS, "sustained", "humidity") or name.endswith(".cov") or value == 0:
        return min(low, value), max(high, value)
    low, high = (low if low < value else 0.5 * value), (high if high > value else 1.5 * value)
    return max(low, 0.5 * value, INPUTS[name].limits[0]), min(high, 1.75 * value, INPUTS[name].limits[1])


class Design(NamedTuple):
    value: float | None  # None when nothing in the range just reaches the target
    beta: float  # at that value, or the best in the range
    searched: tuple[float, float]
    all_meet: bool = False


def design_for_target(case: Case, state: str, name: str) -> Design:
    """The value of one input, nearest its present one, at which the believed β just reaches the target.

    The search runs on a quick method, then again with that shifted by what the believed β turns out to be.
    """
    field, present = INPUTS[name], value_of(case.beam, name)
    low = max(min(field.usual[0], present / 2), field.limits[0])
    searched = low, min(max(field.usual[1], 2 * present), field.limits[1])
    quick = case.method in ("fosm", "sorm") and not Analysis(case, state).disputed
    searching = case if quick else case.by("form")
    target, shift = targets_of(case)[state].over_design_life, 0.0
    for attempt in range(5):
        values = np.linspace(*searched, 61)
        betas = beta_over(searching, state, {name: values}) + shift
        value = _crossing(values, betas - target, present)
        if value is None:
            best = float(np.fmax.reduce(betas))
            return Design(None, best, searched, best >= target)
        # Again on a grid of round numbers, to take the first that meets the target.
        width, places = values[1] - values[0], int(np.ceil(2.5 - np.log10(max(value, field.usual[2]))))
        values = np.unique(np.linspace(value - width, value + width, 201).round(places))
        value = _crossing(values, beta_over(searching, state, {name: values}) + shift - target, value) or value
        beam = changed_beam(case.beam, {name: value})
        searched_beta = float(Analysis(replace(searching, beam=beam), state).result.beta)
        believed = float(np.nan_to_num(float(Analysis(replace(case, beam=beam), state).believed), nan=searched_beta))
        if believed >= target and abs(believed - searched_beta - shift) < 0.02:
            break
        shift = believed - searched_beta - 0.002 * 2**attempt
    return Design(value, believed, searched)


def _crossing(values: Array, excess: Array, near: float) -> float | None:
    """The grid value on the safe side of the sign change closest to `near`."""
    starts = np.flatnonzero(((excess[:-1] >= 0) & (excess[1:] < 0)) | ((excess[:-1] < 0) & (excess[1:] >= 0)))
    safe = values[starts + (excess[starts] < 0)]
    return float(safe[np.abs(safe - near).argmin()]) if safe.size else None
