"""Own equation: two formulas, and the beam pages' results for them."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from rcrel.dashboard import live
from rcrel.dashboard.inputs.widgets import choice
from rcrel.dashboard.live.solver_lock import taking_turns
from rcrel.dashboard.shell import display, view
from rcrel.dashboard.views.limit_state import methods
from rcrel.dashboard.views.limit_state.curves import chosen_reach
from rcrel.dashboard.views.limit_state.page import look_closer
from rcrel.equation.equation import equation_of
from rcrel.equation.formulas import SIDES, formulas_of
from rcrel.equation.parser import FUNCTIONS
from rcrel.equation.solution import Solution
from rcrel.equation.variables import kind_and_parts, label_of
from rcrel.figures import markup, own_equation, two_sides, units
from rcrel.figures.exhibits import Exhibit, Verbatim
from rcrel.figures.text import listed, literal
from rcrel_core.errors import InputError

from . import held, inputs
from .sharing import title_row

_LABELS = dict(zip(SIDES, ("Resistance R", "Load effect S"), strict=True))
_HELP = literal(
    "Use + - * / ^ and brackets, or paste from MATLAB or Excel. Earlier lines may name a step, as in a = As*fy/b; "
    f"the last line is the value. Ctrl+Enter takes it. The functions are {', '.join(FUNCTIONS)}."
)


def own_equation_page() -> None:
    units.choose("metric")  # the user's units are their own, and are never converted
    held.follow_the_address()
    inputs.draw()
    with taking_turns():
        title = st.container(horizontal=True, vertical_alignment="center")
        _formulas()
        solution = _solution()
        with title:
            title_row(solution)
        if solution:
            _results(solution)
    if solution and not solution.obstacle:
        look_closer(_DETAILS, solution)


def _formulas() -> None:
    document = held.document()
    try:
        formulas = formulas_of(*(document[side] for side in SIDES))
    except InputError:
        formulas = None
    if formulas and view.is_on(inputs.FOLDED):
        return
    for side, column in zip(SIDES, st.columns(2, gap="medium"), strict=True):
        key = f"formula-{side}"
        st.session_state.setdefault(key, document[side])
        column.text_area(_LABELS[side], key=key, height="content", help=_HELP, on_change=held.set_formula, args=(side,))
        if formulas and (typeset := own_equation.typeset(formulas, side)):
            column.markdown(typeset, unsafe_allow_html=True)  # st.html would remove its MathML


def _solution() -> Solution | None:
    document = held.document()
    try:
        return Solution(equation_of(document), document["method"])
    except InputError as error:
        if error.kind == "missing" and error.field == "variables":
            missing = [name for name, each in document["variables"].items() if None in kind_and_parts(each)[1].values()]
            st.info(literal(f"In the panel, give a value for {listed(missing)}, wherever a box shows “?”."))
        else:
            st.error(literal(f"No result until this is mended. {error}"))
    return None


def _results(solution: Solution) -> None:
    document, results = held.document(), st.container(key="results")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        curves = _chosen_curves(solution)
        sides = choice("Histograms", two_sides.VIEWS, "histograms", width=215)
    values, last_hand = inputs.values_of(document), st.session_state.get("equation-hand", "")

    def pieces(**moved: float) -> live.Pieces:
        changed = [key for key in values if moved[key] != values[key]]
        quick = solution.method if solution.method in live.QUICK_METHODS else "form"
        found = Solution(equation_of(inputs.with_values(document, moved)), quick) if changed else solution
        hand = next(iter(changed), last_hand).partition(".")[0]
        charts: live.Pieces = {
            "histograms": lambda: own_equation.histograms(found, sides),
            "sensitivity": lambda: curves(found, hand),
        }
        return {
            "cards": markup.cards(own_equation.cards(found)),
            **(dict.fromkeys(charts, live.Later.AT_REST) if found.obstacle else charts),
            "warnings": live.notes(Verbatim(each) for each in found.findings),
            "variables": lambda: own_equation.variables(found),
        }

    context = own_equation.caption(solution)
    with live.slider_view(pieces, inputs.sliders(document), inputs.GROUP, values, context) as put:
        with results:
            put("cards")
            if not solution.obstacle:
                _charts(put)
            put("warnings")
        put("variables")


def _charts(put: live.Put) -> None:
    for name, column in zip(("sensitivity", "histograms"), st.columns(2, gap="medium"), strict=True):
        with column:
            try:
                put(name, fit=True)
            except InputError as error:  # they took too long
                st.info(literal(str(error)))


def _chosen_curves(solution: Solution) -> Callable[[Solution, str], Exhibit]:
    """Draws the controls, and returns what makes the chart."""
    parameters = {".".join(each): each for each in solution.equation.parameters}
    names = {key: label_of(*each) for key, each in parameters.items()}
    every = {"": "Every variable"} if own_equation.movable(solution.equation) else {}
    first = choice("Curves", every | names, "curve-own", width=200)
    if not first:
        reach = chosen_reach()
        return lambda found, hand: own_equation.every_input(found, reach, hand)
    others = {key: label for key, label in names.items() if key != first}
    second = choice("One curve for each", {"": "None"} | others, "family-own", width=200)
    along, family = parameters[first], parameters.get(second)
    values, members = inputs.along(*along), inputs.about(*family) if family else np.empty(0)
    return lambda found, hand: own_equation.one_input(found, along, values, family, members)


def _design_point(solution: Solution) -> None:
    if solution.form.converged:
        exhibits = [each(solution) for each in (own_equation.plane, own_equation.shares, own_equation.lines)]
        display.show_all(exhibits, "design-point", own_equation.caption(solution))
    else:
        st.info("FORM found no design point, so there is nothing to show here.")


def _all_methods(solution: Solution) -> None:
    run = methods.long_run(solution.equation.problem, solution.equation.document)
    methods.show(own_equation.SUBJECT, lambda method, _: solution.solve(method), run, own_equation.caption(solution))


_DETAILS = {"Design point": _design_point, "All methods": _all_methods}
