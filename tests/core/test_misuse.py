"""What a script may do by mistake: change a thing after making it, or pass one thing for another."""

import ctypes
import pickle
import subprocess
import sys
from copy import deepcopy
from dataclasses import asdict, replace

import numpy as np
import pandas as pd
import pytest

import rcrel
from rcrel import Beam, Case, InputError, Lognormal, Normal, Problem, assess, assess_case, form
from tests.serving import ROOT

OFFICE = Beam(b=300, h=550, d=500, As=1257, Asv=100.5, sv=200, fck=30, fy=500, span=6, gk=18, qk=12)


def test_a_case_that_was_changed_gives_the_result_of_a_new_one():
    case = Case(OFFICE, "ec2", evidence={"proof_load": 10})
    before = assess_case(case)["flexure"].beta
    case.evidence["proof_load"] = 40
    after = assess_case(case)["flexure"].beta
    assert after == assess(OFFICE, "ec2", evidence={"proof_load": 40})["flexure"].beta > before + 0.3
    case.statistics["imposed"] = {"cov": 0.5}
    assert assess_case(case)["flexure"].beta < after


def test_a_change_that_makes_a_case_impossible_is_refused():
    case = Case(replace(OFFICE, d=np.array([480.0, 500.0])), "ec2")
    case.beam.d[1] = 600
    with pytest.raises(InputError, match="d is 600 mm"):
        assess_case(case)
    case = Case(OFFICE, "ec2")
    case.evidence["proof_load"] = -1
    with pytest.raises(InputError, match="proof_load is -1"):
        rcrel.life_curves(case)


def sides(R):
    return R, 0


def test_a_problem_refuses_a_change_that_it_would_not_follow():
    means = np.array([300.0, 350.0])
    problem = Problem({"R": Lognormal(means, cov=0.1), "S": Normal(150, std=30)}, lambda R, S: (R, S))
    before, strength = form(problem).beta, problem.variables["R"]
    for change in (
        lambda: setattr(strength, "mean", 400),
        lambda: strength.mean.fill(400),
        lambda: strength.std.fill(1),
        lambda: deepcopy(strength).mean.fill(400),
        lambda: setattr(strength, "cov", 0.5),
        lambda: pickle.loads(pickle.dumps(Problem({"R": strength}, sides))).variables.update(R=1),
        lambda: problem.variables.__setitem__("S", 0),
        lambda: setattr(problem, "limit_state", lambda R, S: (R, 2 * S)),
    ):
        with pytest.raises((AttributeError, ValueError)):
            change()
    deepcopy(problem.variables)["S"] = 0  # a copy is the way to make another
    means[:] = 1  # the caller's own array stays theirs
    assert (form(problem).beta == before).all()


def test_assess_takes_every_key_of_a_case():
    case = Case(OFFICE, "ec2", method="importance_sampling", samples=5000, name="B1", units="us")
    keys = {name: value for name, value in asdict(case).items() if name != "beam"}
    beta = assess(OFFICE, **keys)["flexure"].beta
    assert beta == assess_case(case)["flexure"].beta != assess(OFFICE, "ec2", method=case.method)["flexure"].beta


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: assess_case(OFFICE), "case is of type Beam"),
        (lambda: rcrel.beta_curves(OFFICE, "flexure"), "case is of type Beam"),
        (lambda: rcrel.life_curves(OFFICE), "case is of type Beam"),
        (lambda: rcrel.save_case(OFFICE, "x.json"), "case is of type Beam"),
        (lambda: rcrel.save_case("x.json", Case(OFFICE, "ec2")), "case is of type str"),
        (lambda: rcrel.load_case(Case(OFFICE, "ec2")), "give the name of a file"),
        (lambda: rcrel.assess_schedule([OFFICE]), "give a DataFrame"),
        (lambda: rcrel.assess_schedule("x.csv", columns=["b"]), "columns is"),
        (lambda: form(Problem({"R": Normal(3, std=1)}, sides), starts={"R": 1}), "give a list of points"),
        (lambda: assess(Case(OFFICE, "ec2"), "ec2"), "beam is of type Case"),
        (lambda: assess_case(Case(OFFICE, "ec2"), confirm="yes"), "confirm is 'yes'"),
        (lambda: rcrel.beta_curves(Case(OFFICE, "ec2"), "flexure", []), "name at least one input"),
        *(
            (lambda method=method: getattr(rcrel, method)(OFFICE), "problem is of type Beam")
            for method in ("form", "fosm", "sorm", "monte_carlo", "importance_sampling", "subset_simulation")
        ),
    ],
)
def test_one_thing_passed_for_another(call, words):
    with pytest.raises(InputError, match=words):
        call()


@pytest.mark.parametrize(
    "settings",
    [{"evidence": {"x": 3}}, {"statistics": {"fck": 3}}, {"targets": {"shear": {"x": 1}}}, {"factors": {"x": 1}}],
)
def test_an_errors_field_is_the_keyword_at_fault(settings):
    with pytest.raises(InputError) as caught:
        assess(OFFICE, "ec2", **settings)
    assert [caught.value.field] == list(settings)


def test_a_schedule_says_which_settings_it_cannot_use():
    table = pd.DataFrame([{name: value for name, value in vars(OFFICE).items() if value is not None}])
    with pytest.warns(UserWarning, match="Not used: method, evidence"):
        rcrel.assess_schedule(table, code="ec2", method="sorm", evidence={"proof_load": 30})


@pytest.mark.skipif(sys.platform != "linux" or not hasattr(ctypes.CDLL(None), "mallinfo2"), reason="needs glibc")
def test_the_library_leaves_its_hosts_allocator_alone():
    # glibc maps a large block by itself, until it has seen a larger one freed. mallinfo2's fourth field counts those.
    script = """
import ctypes, numpy as np, rcrel
from rcrel.allocator import keep_freed_memory
class Info(ctypes.Structure):
    _fields_ = [("fields", ctypes.c_size_t * 10)]
(info := ctypes.CDLL(None).mallinfo2).restype = Info
def is_mapped(size):
    before, block = info().fields[3], np.empty(size)
    return info().fields[3] > before, block
rcrel.form(rcrel.Problem({"R": rcrel.Normal(np.linspace(3, 5, 2000), std=1)}, lambda R: (R, 0)))
mapped, kept = is_mapped(3_000_000)
keep_freed_memory()
print(mapped, is_mapped(3_000_000)[0])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True, cwd=ROOT) == "True False\n"
