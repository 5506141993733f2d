"""The cards, charts and tables of a user's own equation."""

import numpy as np
import pandas as pd

from rcrel.equation.equation import Equation, Parameter
from rcrel.equation.formulas import SIDES, Formulas
from rcrel.equation.solution import Solution
from rcrel.equation.tokens import Source, on_one_line
from rcrel.equation.variables import CONSTANT, PARTS, SPREADS, kind_and_parts, label_of
from rcrel_core import __version__
from rcrel_core.explore.sweeps import curve_method, one_at_a_time
from rcrel_core.model.case import METHODS
from rcrel_core.numeric import Array
from rcrel_core.reliability.monte_carlo import sample_sides

from . import headline, two_sides
from .equations import of_a_tree
from .exhibits import Axis, Bars, Curves, Histograms, Listing, Margin, Sensitivity, Series, target_level
from .limit_state_charts import variance_shares
from .markup import Card
from .text import fixed, number

SUBJECT = "Own equation"
_SYMBOLS = dict(zip(SIDES, "RS", strict=True))


def typeset(formulas: Formulas, side: str) -> str:
    """R = R is left out."""
    named = ((line.name or _SYMBOLS[side], line.tree) for line in formulas.lines[side])
    lines = [of_a_tree(name, tree) for name, tree in named if getattr(tree, "value", None) != name]
    if not lines:
        return ""
    return f'<div class="rc-formula" tabindex="0">{"".join(f"<div>{line}</div>" for line in lines)}</div>'


def cards(solution: Solution) -> list[Card]:
    beta = ("No β", "See the reason below") if solution.obstacle else headline.beta_and_its_method(solution)
    source, target = ", by sampling" if solution.disputed else "", f"Target β {solution.target:g}"
    tone = headline.tone_of(headline.STANDINGS.get(solution.standing), solution)
    if tone and not solution.conclusive:
        target += "; the check falls on its other side"
    return [
        Card("Reliability index", *beta),
        Card("Chance of failure, P_f", headline.believed_odds(solution), f"That R is below S{source}"),
        Card(f"Verdict{source}", solution.standing.capitalize(), target, tone),
    ]


def caption(solution: Solution) -> str:
    """Plain text that lets an exported chart stand alone."""
    equation, document = solution.equation, solution.equation.document
    formulas = (f"{side.capitalize()}: {on_one_line(Source(side, document[side]))}" for side in SIDES)
    pairs = [f"{first} and {second} {rho:g}" for (first, second), rho in equation.problem.correlation.items()]
    sentences = [
        document["name"],
        *formulas,
        "; ".join(_in_words(name, document["variables"][name]) for name in equation.problem.variables),
        f"Correlation: {'; '.join(pairs)}" if pairs else "",
        f"Method: {METHODS[solution.method].label}. Target β: {solution.target:g}. rcrel {__version__}.",
    ]
    return ". ".join(filter(None, sentences))


def _in_words(name: str, variable: object) -> str:
    kind, parts = kind_and_parts(variable)
    if kind == CONSTANT:
        return f"{name} = {parts['value']:.10g}"
    return ", ".join([f"{name} {kind}", *(f"{PARTS[part]} {value:.10g}" for part, value in parts.items())])


def movable(equation: Equation) -> dict[str, list[Parameter]]:
    """What a percentage moves, for each variable that is not centred on 0."""
    parts: dict[str, list[Parameter]] = {}
    means = equation.means
    for name, part in equation.parameters:
        if part not in SPREADS and means[name]:
            parts.setdefault(name, []).append((name, part))
    return parts


def _title(solution: Solution, what: str) -> str:
    return f"{SUBJECT}: {what} ({METHODS[curve_method(solution.method)].label})"


def every_input(solution: Solution, reach: float = 20, hand: str = "") -> Sensitivity:
    equation, percents = solution.equation, np.linspace(-reach, reach, 9)
    parts, values = movable(equation), equation.parameters
    factors = one_at_a_time(dict.fromkeys(parts, 1.0), list(parts), 1 + percents / 100)
    changes = {parameter: values[parameter] * factors[name] for name, own in parts.items() for parameter in own}
    hand = hand if hand in parts else ""
    return Sensitivity(
        _title(solution, "β as each mean moves"),
        percents,
        dict(zip(parts, solution.beta_over(changes), strict=True)),
        solution.target,
        hand,
        hand,
        equation.means.get(hand, 0.0),
        sampled=solution.believed if solution.disputed else np.nan,
        note="Each variable keeps its COV or its σ, whichever was given.",
        of_a_beam=False,
    )


def one_input(solution: Solution, along: Parameter, values: Array, family: Parameter | None, members: Array) -> Curves:
    now, label = np.array([solution.equation.parameters[along]]), label_of(*along)
    values = np.unique(np.r_[values, now])
    if family:
        betas = solution.beta_over({along: values, family: members[:, None]})
        names = [f"{label_of(*family)} = {number(member)}" for member in members]
    else:
        betas, names = solution.beta_over({along: values[None]}), ["β"]
    series = [Series(name, values, row) for name, row in zip(names, betas, strict=True)]
    series.append(Series("This problem", now, solution.beta_over({along: now}), "now"))
    # The input's name keeps each one's axes apart, and must not be one of a beam's.
    own = "own " + label.encode().hex()
    return Curves(
        _title(solution, f"β against {label}"), label, series, levels=target_level(solution.target), input=own
    )


def histograms(solution: Solution, view: str) -> Histograms | Margin:
    resistance, load = (side[:, 0] for side in sample_sides(solution.equation.problem, 10_000))
    unit = solution.equation.document["unit"]
    if view == "margin":
        method = "sampling" if solution.disputed else METHODS[solution.method].label
        return Margin(f"{SUBJECT}: the margin R − S", Axis("R − S", unit), resistance - load, solution.believed, method)
    title = f"{SUBJECT}: resistance and load effect"
    return Histograms(title, Axis("R and S", unit), resistance, load, true_densities=view == "densities")


def shares(solution: Solution) -> Bars:
    return variance_shares(SUBJECT, {name: solution.form.alpha[name] for name in solution.equation.random})


def plane(solution: Solution) -> Curves:
    equation, found = solution.equation, solution.form
    title = f"{SUBJECT}: where failure is likeliest (FORM, β = {fixed(found.beta)})"
    return two_sides.plane(
        title, equation.problem, np.array(equation.formulas(**found.design_point)), equation.document["unit"]
    )


def variables(solution: Solution) -> Listing:
    equation, random, rows = solution.equation, solution.equation.random, []
    found = None if solution.obstacle else solution.form
    for name, mean in equation.means.items():
        std = float(random[name].std) if name in random else np.nan
        at_failure = (found.alpha[name], found.design_point[name]) if found and name in random else (np.nan, np.nan)
        kind = kind_and_parts(equation.document["variables"][name])[0]
        rows.append((name, kind.capitalize(), mean, std / abs(mean) if mean else np.nan, std, *at_failure))
    table = pd.DataFrame(rows, columns=["Variable", "Distribution", "Mean", "COV", "σ", "α", "Design point"])
    note = "Change them in the panel. α and the design point are FORM's, and α is positive for a resistance."
    return Listing("The variables", table, note, {"Mean": 6, "COV": 3, "α": 3})


def lines(solution: Solution) -> Listing:
    equation = solution.equation
    means, point = (equation.formulas.steps(values) for values in (equation.means, solution.form.design_point))
    rows = [
        (line.name or _SYMBOLS[side], float(at_means), float(at_failure))
        for side, own in equation.formulas.lines.items()
        for line, at_means, at_failure in zip(own, means[side], point[side], strict=True)
    ]
    return Listing("Line by line", pd.DataFrame(rows, columns=["Line", "At the means", "At the design point"]))
