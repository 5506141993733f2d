"""A problem's file, its solution, `rcrel solve` and the exported script."""

import json
import math
import runpy

import numpy as np
import pytest
from scipy import stats

import rcrel
from rcrel import InputError
from rcrel.cli.main import main
from rcrel.dashboard.views.own_equation.examples import EXAMPLES
from rcrel.equation import solution as solution_module
from rcrel.equation.document import document_text, read_document, whole_document
from rcrel.equation.equation import equation_of
from rcrel.equation.script import script_of
from rcrel.equation.solution import Solution
from rcrel.equation.variables import KINDS, as_another_kind
from rcrel_core.model.case import METHODS
from tests.core.reliability.test_sampling import BENCHMARKS, benchmark
from tests.serving import ROOT


def normal(mean, std):
    return {"distribution": "normal", "mean": mean, "std": std}


def problem(resistance, load="0", variables=None, **more):
    return {"format": 1, "resistance": resistance, "load": load, "variables": variables or {"x": normal(3, 1)}, **more}


def solved(content, method=None):
    document = whole_document(content)
    return Solution(equation_of(document), method or document["method"])


def kinds(solution):
    return [finding.kind for finding in solution.findings]


@pytest.fixture
def solve(tmp_path, capsys):
    def run(content, *flags):
        (path := tmp_path / "problem.json").write_text(json.dumps(content), encoding="utf-8")
        status = main(["solve", str(path), *flags])
        return status, *capsys.readouterr()

    return run


def typed(entry):
    keys = {"dist": "distribution", "sd": "std"}
    variables = {
        name: {keys.get(key, key): part for key, part in each.items()} for name, each in entry["variables"].items()
    }
    return problem(entry["g"], variables=variables)


@pytest.mark.parametrize("entry", BENCHMARKS, ids=lambda entry: entry["id"])
def test_a_benchmark_typed_as_text_gives_what_python_does(entry, solve):
    for method in METHODS:
        found = json.loads(solve(typed(entry), "--method", method, "--format", "json")[1])
        own = getattr(rcrel, method)(benchmark(entry))
        assert found["converged"] == own.converged
        if own.converged:
            assert (found["beta"], found["pf"]) == pytest.approx((own.beta, own.pf), rel=1e-6)
            assert found.get("alpha", {}) == pytest.approx(getattr(own, "alpha", {}), abs=1e-5)
            assert found["believed_beta"] == pytest.approx(entry["beta"], abs=0.15)  # TNO's, whatever the method
        else:
            assert (found["beta"], found["pf"], found["verdict"]) == (None, None, "no result")


def test_correlated_normals_have_their_closed_form(solve):
    content = problem("R", "S", {"R": normal(300, 30), "S": normal(150, 40)}, correlation=[["R", "S", 0.5]], target=4.5)
    found = json.loads(solve(content, "--format", "json")[1])
    beta = 150 / math.sqrt(30**2 + 40**2 - 2 * 0.5 * 30 * 40)
    assert (found["beta"], found["pf"]) == pytest.approx((beta, stats.norm.sf(beta)), rel=1e-4)
    assert found["design_point"]["R"] == pytest.approx(found["design_point"]["S"])
    assert (found["verdict"], found["disputed"], found["findings"]) == ("below target", False, [])


@pytest.mark.parametrize(
    ("variable", "peer"),
    [
        ({"distribution": "gamma", "mean": 10, "cov": 0.5}, stats.gamma(4, scale=2.5)),
        ({"distribution": "weibull", "mean": 10, "std": 10}, stats.expon(scale=10)),
        ({"distribution": "exponential", "mean": 10}, stats.expon(scale=10)),
        ({"distribution": "uniform", "lower": 5, "upper": 26}, stats.uniform(5, 21)),
    ],
)
def test_a_distribution_is_scipys(variable, peer):
    assert solved(problem("25", "x", {"x": variable})).result.pf == pytest.approx(peer.sf(25), rel=1e-3)


def test_the_examples_give_the_published_figures():
    _, study_1, study_3, crack = (solved(each) for each in EXAMPLES.values())
    assert (study_1.method, study_1.believed) == ("fosm", pytest.approx(2.82727, abs=1e-4))  # the paper's Table 5
    assert study_3.believed == pytest.approx(3.7095, abs=0.002)  # OpenTURNS 1.28
    assert "illustration" in crack.equation.document["name"] and kinds(crack) == []


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("resistance", "kind"),
    [
        ("x + 9**9**9**9", "not_a_number"),
        ("sqrt(x - 4)", "not_a_number"),
        ("sqrt(x) - 1", "not_a_number"),  # in 1 of 740 samples, where 1 of 44 fails
        ("5 + x^2", "no_failure_region"),
        ("abs(x)", "no_failure_region"),
        ("-1 - x^2", "no_safe_region"),
    ],
)
def test_with_no_value_or_no_failure_there_is_no_beta(resistance, kind, method, solve):
    status, out, err = solve(problem(resistance), "--method", method, "--format", "json")
    found = json.loads(out)
    assert (status, found["beta"], found["pf"], found["converged"], found["believed_beta"]) == (
        1,
        None,
        None,
        False,
        None,
    )
    assert [each["kind"] for each in found["findings"]] == [kind]
    assert "no β" in err and "alpha" not in found


def test_a_missing_value_far_from_the_design_point_counts_by_its_chance():
    def with_load(mean):  # the root has no value with a chance of Φ(−5), or 2.9e-7
        return solved(problem("a = sqrt(y); x + a/100", variables={"x": normal(mean, 1), "y": normal(5, 1)}))

    assert [kinds(with_load(mean)) for mean in (2, 3.5, 5.5)] == [[], ["seldom_a_number"], ["not_a_number"]]
    (finding,) = with_load(5.5).findings
    assert finding.quantities["chance"] == pytest.approx(stats.norm.sf(5), rel=0.3)
    assert str(finding).startswith("The line a is not a number where y = -")


def test_a_way_to_fail_that_no_search_finds_is_counted():
    solution = solved(problem("if(abs(y - 1) < 0.01, -1, x + 2)", variables={"x": normal(3, 1), "y": normal(0, 1)}))
    assert (solution.result.beta, kinds(solution)) == (pytest.approx(5, abs=1e-3), ["disputed"])
    assert solution.believed == pytest.approx(stats.norm.isf(0.02 * stats.norm.pdf(1)), abs=0.1)
    assert solution.standing == "below target"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("second", ["1000*(y + 3.6)", "1e-6*(y + 3.6)", "if(y < -3.6, -1, 9)"])
def test_a_systems_beta_owes_nothing_to_the_units_of_its_margins(second, method):
    variables = {"x": normal(5, 1), "y": normal(0, 1)}
    solution = solved(problem(f"min(x, {second})", variables=variables), method)
    truth = stats.norm.isf(stats.norm.sf([3.6, 5]).sum())
    assert solution.confirmation.beta == pytest.approx(truth, abs=0.05)
    assert not (solution.standing == "meets target" and solution.conclusive)
    if solution.result.converged and method != "subset_simulation":  # which may stand, with an interval that wide
        assert solution.believed == pytest.approx(truth, abs=0.15)


def test_counted_failures_are_never_overruled():
    content = problem("if(abs(y - 1) < 2e-5, -1, x + 3)", variables={"x": normal(3, 1), "y": normal(0, 1)})
    solution = Solution(equation_of(whole_document(content)), "monte_carlo", 3_000_000)
    assert solution.believed == pytest.approx(stats.norm.isf(4e-5 * stats.norm.pdf(1)), abs=0.1)


@pytest.mark.parametrize(
    ("resistance", "load", "kind"),
    [("9 - x", "x", "load_counted_twice"), ("a = 10*x; 9 + tan(a)", "x", "angle_in_radians")],
)
def test_a_likely_slip_is_pointed_out(resistance, load, kind):
    assert [each.kind for each in equation_of(whole_document(problem(resistance, load))).findings] == [kind]


def test_a_pass_that_sampling_does_not_share_is_not_conclusive(solve):
    found = json.loads(solve(typed(BENCHMARKS[0]) | {"target": 3.2}, "--format", "json")[1])  # TNO give 3.16
    assert (found["beta"] > 3.2, found["disputed"], found["conclusive"]) == (True, False, False)
    assert [each["kind"] for each in found["findings"]] == ["near_the_target"]
    assert "meets target, but not conclusive" in solve(typed(BENCHMARKS[0]) | {"target": 3.2})[1]


def test_a_bound_that_the_check_disproves_is_not_given():
    variables = {"x": normal(0, 1), "y": normal(0, 1)}  # subset simulation follows exp(x), which never fails
    solution = solved(problem("min(exp(x), 1e9*(y + 5))", variables=variables, target=6), "subset_simulation")
    assert (solution.standing, kinds(solution)) == ("no result", ["not_converged"])


def test_nothing_that_was_given_is_dropped_in_silence():
    variables = {"x": normal(3, 1), "k": normal(2, 0), "Q": {"distribution": "lognormal", "mean": 1, "cov": 5}, "z": 1}
    solution = solved(problem("x*k", "Q", variables, correlation=[["x", "k", 0.3]]))
    assert kinds(solution)[-4:] == ["no_scatter", "wide_scatter", "variable_unused", "correlation_unused"]
    assert kinds(solved(problem("x", variables={"x": 3}))) == ["nothing_random"]
    assert kinds(Solution(equation_of(whole_document(problem("x"))), "form", 500)) == ["samples_unused"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": 2}, "newer rcrel"),
        ({"format": None}, "a problem starts with"),
        ({"beam": {}}, "case file of a beam"),
        ({"resistence": "x"}, "did you mean resistance"),
        ({"load": None}, "load is None"),
        ({"load": "X"}, "▶X.*not among the variables"),
        ({"load": "x0", "resistance": "1"}, "did you mean x"),
        ({"resistance": "x = 2; x"}, "keep one"),
        ({"variables": {"x": "3"}}, "x is '3'"),
        ({"variables": {"x": [1, 2]}}, "give a number"),
        ({"variables": {"x": math.nan}}, "x is nan"),
        ({"variables": {"x": {"mean": 3, "cov": 0.1}}}, "distribution of x is None"),
        ({"variables": {"x": {"distribution": "Normal", "mean": 3, "cov": 0.1}}}, "did you mean normal"),
        ({"variables": {"x": {"distribution": "normal", "mean": 3, "sd": 1}}}, "did you mean std"),
        ({"variables": {"x": {"distribution": "normal", "mean": 3}}}, "x, COV is missing"),
        ({"variables": {"x": normal(3, 1) | {"cov": 0.1}}}, "both cov and std"),
        ({"variables": {"x": normal(3, -1)}}, "x, σ, is -1"),
        ({"variables": {"x": {"distribution": "normal", "mean": 0, "cov": 0.1}}}, "give σ instead"),
        ({"variables": {"x": {"distribution": "gumbel", "mean": 1, "cov": 15}}}, "0.15 for 15 %"),
        ({"variables": {"x": {"distribution": "lognormal", "mean": -3, "cov": 0.1}}}, "positive"),
        ({"variables": {"x": {"distribution": "uniform", "lower": 3, "upper": 1}}}, "no less than the lower"),
        ({"variables": {"x": {"distribution": "exponential", "mean": 3, "cov": 1}}}, "use one of mean"),
        ({"variables": {f"x{index}": 1 for index in range(500)}}, "at most 40"),
        ({"correlation": [["x", "y", 0.5]]}, "A name in correlation is 'y'"),
        ({"correlation": [["x", "x", 0.5]]}, "two different"),
        (
            {"load": "y", "variables": dict.fromkeys("xy", normal(3, 1)), "correlation": [["x", "y", 1]]},
            "between -1 and 1",
        ),
        ({"method": "FORM"}, "did you mean form"),
        ({"target": "high"}, "target is 'high'"),
        ({"name": 7}, "give a text"),
    ],
)
def test_a_bad_file_is_refused_with_its_remedy(change, words, solve):
    with pytest.raises(InputError, match=words):
        solved(problem("x") | change)
    status, out, err = solve(problem("x") | change)
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_the_table_puts_the_verdict_beside_the_beta_to_believe(solve):
    status, out, err = solve(typed(BENCHMARKS[3]) | {"target": 2.5})  # FORM gives 2, and the truth is 2.72
    result, check = out.splitlines()[1:3]
    assert (status, "2.000" in result, "target" in result, "meets target" in check) == (0, True, False, True)
    assert "Believe the sampling" in err


def test_a_saved_file_opens_as_it_was():
    for document in (*EXAMPLES.values(), read_document((ROOT / "examples/problem.json").read_bytes())):
        assert read_document(document_text(document).encode("utf-16")) == document


DEEPEST = problem("abs(" * 99 + "x" + ")" * 99, f"max(0{',1' * 900})", name="deepest")
AWKWARD = problem(
    "np = f'c*µ - μ\nresistance = if(np > 1, np, 1) + min(lambda, 2, others)^-1 + (np > 3) - (np < 3)",
    "load*pi*cotd(45)",
    {"f'c": normal(3, 0.3), "µ": normal(2, 0.1), "μ": 1, "lambda": 1.5, "others": 2, "load": normal(1, 0.2)},
    name='"""\nraise SystemExit',
    correlation=[["µ", "f'c", 0.4]],
)


@pytest.mark.parametrize(
    "content",
    [*EXAMPLES.values(), AWKWARD, AWKWARD | {"method": "monte_carlo"}, DEEPEST],
    ids=lambda each: each["name"][:7],
)
def test_the_script_runs_as_it_stands(content, tmp_path, capsys):
    solution = solved(content)
    (path := tmp_path / "script.py").write_text(script_of(solution.equation, solution.check_method), encoding="utf-8")
    assert runpy.run_path(str(path))["result"].beta == pytest.approx(solution.result.beta, rel=1e-6)
    assert "check by" in capsys.readouterr().out


@pytest.mark.parametrize("method", ["form", "fosm", "monte_carlo"])
def test_a_curve_has_its_closed_form_and_a_gap_where_it_is_impossible(method):
    solution = solved(problem("R", "S", {"R": normal(300, 30), "S": normal(150, 40)}), method)
    betas = solution.beta_over({("R", "mean"): np.array([200, 400]), ("S", "std"): np.array([[40], [-1]])})
    assert betas == pytest.approx(np.array([[1, 5], [np.nan, np.nan]]), abs=0.06, nan_ok=True)


def test_curves_that_take_too_long_are_given_up(monkeypatch):
    monkeypatch.setattr(solution_module, "_PATIENCE", -1)
    with pytest.raises(InputError, match="choose fewer"):
        solved(problem("x")).beta_over({("x", "mean"): np.array([1.0, 2.0])})


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "exponential"])
def test_another_distribution_keeps_the_mean_and_the_scatter(kind):
    there = as_another_kind(normal(200, 30), kind)
    assert as_another_kind(there, "normal", "cov") == {
        "distribution": "normal",
        "mean": pytest.approx(200),
        "cov": pytest.approx(0.15),
    }
    assert as_another_kind(there, "constant") == pytest.approx(200)
