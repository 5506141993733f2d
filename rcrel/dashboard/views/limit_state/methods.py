"""Every method on the same limit state, and Monte Carlo as its sample grows."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from rcrel.dashboard.inputs.widgets import choice
from rcrel.dashboard.shell import display, session
from rcrel.figures.caption import caption
from rcrel.figures.counting import counted_series, in_words, with_its_bound
from rcrel.figures.exhibits import Curves, Listing, Series
from rcrel.figures.text import fixed, marked, odds, odds_below, uncapitalised
from rcrel_core import Problem, Result, SamplingResult, form
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.model.case import METHODS

_MOST = 20_000_000


class LongRun(NamedTuple):
    series: Series
    result: SamplingResult
    words: str


def compare(analysis: Analysis) -> None:
    if analysis.corrodes:
        st.info("Corrosion has a sampling method of its own, so the methods are compared on the beam without it.")
        analysis = analysis.uncorroded
    run = long_run(analysis.problem, (analysis.case, analysis.state))
    if credit := analysis.mode.credit:
        band = run.series.band and (credit.beta(run.series.band[0]), credit.beta(run.series.band[1]))
        series = run.series._replace(y=credit.beta(run.series.y), band=band)
        run = LongRun(series, credit.applied_to(run.result), f"Before the proof load: {uncapitalised(run.words)}")
    note = " Monte Carlo samples the section that governs; the others give the worst of all."
    show(analysis.limit_state.label, analysis.solve, run, caption(analysis.case), note if analysis.modes[1:] else "")


def long_run(problem: Problem, identity: object) -> LongRun:
    """As long as the user chooses. It is made again only when the `identity` of the problem changes."""
    counts = {count: f"{count:,}" for count in (200_000, 1_000_000, 5_000_000, _MOST)}
    samples = choice(f"Monte Carlo samples (at most {_MOST:,})", counts, "long-run", width=300)
    with display.progress("Sampling") as report:
        run = partial(counted_series, problem, samples, progress=report)
        series, counted = session.remembered("monte-carlo", (identity, samples), run)
    return LongRun(series, counted, in_words(counted, float(form(problem).pf)))


def show(subject: str, solve: Callable[[str, int], Result], run: LongRun, context: str, more: str = "") -> None:
    """`solve` takes a method and its usual count of samples."""
    results = {
        name: run.result if name == "monte_carlo" else solve(name, METHODS[name].samples)
        for name in ("fosm", "form", "sorm", "monte_carlo", "importance_sampling", "subset_simulation")
    }
    table = pd.DataFrame(
        [_row(name, result) for name, result in results.items()],
        columns=["Method", "β", "95 % interval", "P_f", "Samples"],
    )
    note = "Subset simulation draws its samples at each level."
    if not results["sorm"].converged:
        note += " SORM has no result where the design point lies on a sudden change of formula, such as cracking."
    display.show(Listing("β by each method", table, note + more), "methods")
    st.info(marked(run.words))
    title, levels = f"{subject}: Monte Carlo as the sample grows", {"FORM": results["form"].beta}
    display.show(
        Curves(title, "Samples", with_its_bound(run.series), levels=levels, log_x=True), "convergence", context
    )


def _row(name: str, result: Result) -> tuple:
    interval, pf, samples = "" if result.converged else "did not converge", odds(result.pf), ""
    if isinstance(result, SamplingResult):
        (low, high), samples = result.beta_interval, f"{result.samples:,}"
        if result.converged:
            interval = f"{fixed(low)} to {fixed(high)}"
        elif np.isfinite(low):
            interval, pf = f"above {fixed(low)}", odds_below(result.pf_interval[1])
        elif np.isfinite(high):
            interval = f"below {fixed(high)}"
    return METHODS[name].label, result.beta, interval, pf, samples
