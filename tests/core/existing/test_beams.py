"""Evidence and exposure on whole beams, against plain Monte Carlo with statics and laws written out here."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

from rcrel_core import Beam, Case, InputError, assess, beta_curves
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.explore.life import chances_begun, life_curves, life_of, strength_analyses
from rcrel_core.explore.proof import plan_test
from rcrel_core.model import cores
from rcrel_core.model.exposure import parameters_of

BEAM = Beam(b=300, h=550, d=500, As=1257, Asv=100, sv=200, fck=30, fy=500, span=6, gk=22, qk=36, self_weight=False)
ROOF = replace(BEAM, support="continuous", left_span=6, As_span=700, qk=20, sk=12, Pq=40, Px=2)
SEA = {"class": "XS3", "cover": 40, "bar": 20, "w_c": 0.5}
COUNT = 200_000


def drawn(problem, seed=0):
    random = np.random.default_rng(seed)
    return {
        name: value.from_standard(random.standard_normal(COUNT)) if hasattr(value, "from_standard") else value
        for name, value in problem.variables.items()
    }


def beta_of(failed):
    return -special.ndtri(np.mean(failed, axis=-1))


def flexure(beam=BEAM, code="ec2", **evidence):
    return assess(beam, code, evidence=evidence)["flexure"]


@pytest.mark.parametrize(("state", "load", "effect"), [("flexure", 50, 6**2 / 8), ("shear", 50, 6 / 2)])
def test_a_proof_load_against_plain_monte_carlo(state, load, effect):
    beam = BEAM if state == "flexure" else replace(BEAM, As=2500, Asv=57, sv=300, qk=50)
    analysis = Analysis(Case(beam, "ec2", evidence={"proof_load": load}, method="importance_sampling"), state)
    x = drawn(analysis.problem)
    resistance, future = analysis.problem.limit_state(**x)
    survived = resistance > x["model_load"] * (22 * x["permanent"] + load) * effect
    assert beta_of(resistance < future) + 0.15 < analysis.believed
    assert analysis.believed == pytest.approx(beta_of((resistance < future)[survived]), abs=0.04)


def test_a_proof_load_on_one_span_of_a_continuous_beam_under_snow():
    # Two equal spans: the moment over the support is w L²/8 with both loaded, and w L²/16 with one.
    beam = replace(ROOF, As=900, As_span=1500)
    support = Analysis(Case(beam, "ec2", evidence={"proof_load": 40}, method="importance_sampling"), "flexure")
    for mode in support.parts["support"].modes:
        x = drawn(mode.problem)
        resistance, future = mode.problem.limit_state(**x)
        survived = resistance > x["model_load"] * (22 * x["permanent"] / 8 + 40 / 16) * 6**2
        assert mode.believed == pytest.approx(beta_of((resistance < future)[survived]), abs=0.04)


def test_the_least_proof_load_and_its_risk():
    analyses = strength_analyses(Case(replace(BEAM, qk=24), "ec2"))
    curve, least = plan_test(analyses)
    assert (np.diff(curve.betas["flexure"][0]) >= 0).all()
    assert 3.8 <= flexure(replace(BEAM, qk=24), proof_load=least.load).beta < 3.83
    broken = False
    for name, effect in (("flexure", 6**2 / 8), ("shear", 6 / 2)):
        x = drawn(analyses[name].problem)
        test = x["model_load"] * (22 * x["permanent"] + least.load) * effect
        broken |= analyses[name].problem.limit_state(**x)[0] < test
    assert least.breaking == pytest.approx(broken.mean(), abs=0.04)


def test_a_batch_gives_what_its_beams_give_alone():
    evidence, areas, grades = {"cores": [24, 29, 26], "proof_load": 45}, [300, 1100, 1400], [30, 25, 40]
    batch = flexure(replace(BEAM, As=np.array(areas), fck=np.array(grades)), **evidence)
    alone = [flexure(replace(BEAM, As=area, fck=fck), **evidence) for area, fck in zip(areas, grades, strict=True)]
    assert batch.beta == pytest.approx([each.beta for each in alone], abs=0.01)
    assert ["could hardly have survived" in notes for notes in batch.notes] == [True, False, False]


@pytest.mark.parametrize(
    ("beam", "load", "words"),
    [
        (BEAM, 400, "could hardly have survived"),
        (replace(BEAM, As=4000, Asv=0), 150, "could hardly have survived"),  # in shear
        (replace(BEAM, gk=50, qk=0), 1, "No variable load"),
    ],
)
def test_a_test_that_proves_nothing_earns_no_credit(beam, load, words):
    result = flexure(beam, proof_load=load)
    assert result.beta == flexure(beam).beta
    assert words in result.notes


def test_every_result_says_what_the_evidence_did():
    before = assess(BEAM, "ec2")
    after = assess(BEAM, "ec2", evidence={"cores": [31, 35, 33], "proof_load": 65}, exposure=SEA)
    for state in ("flexure", "shear", "deflection"):
        assert all(words in after[state].notes for words in ("3 cores", "proof load", "corrosion"))
        assert after[state].utilisation == before[state].utilisation
    assert "more likely to break" in after["flexure"].notes
    assert "does not change this β" in after["deflection"].notes


def test_cores_are_cylinders_under_every_code():
    case = Case(BEAM, "ec2", evidence={"cores": [20, 25, 22]})
    cylinder, cube = (cores.concrete(each)["fck"].from_standard(-1.0) for each in (case, case.under("is456")))
    assert cube == pytest.approx(cylinder / 0.8)
    assert Analysis(case.under("is456"), "shear").believed == pytest.approx(Analysis(case, "shear").believed, abs=1e-3)


def test_few_cores_with_no_prior_leave_room_for_crushing():
    results = np.array([24.0, 35, 29])
    analysis = Analysis(Case(replace(BEAM, qk=15), "ec2", evidence={"cores": results, "prior": "none"}), "flexure")
    # EN 1990 Annex D: Student's distribution with n − 1 degrees of freedom.
    logs = stats.t(2, np.log(results).mean(), np.log(results).std(ddof=1) * np.sqrt(4 / 3)).rvs(COUNT, random_state=0)
    x = drawn(analysis.problem) | {"fck": np.exp(logs.clip(-9, np.log(200)))}
    assert analysis.form.beta == pytest.approx(beta_of(np.less(*analysis.problem.limit_state(**x))), abs=0.06)


@pytest.mark.parametrize(
    ("evidence", "expected"),
    [
        ({"cores": [31, 35, 33]}, []),
        ({"cores": [33]}, ["too few"]),
        ({"cores": [18, 20, 22]}, ["contradict"]),
        ({"cores": [24, 36, 55]}, ["contradict"]),
        ({"cores": [33, 33, 33], "prior": "none"}, ["too few", "scatter by less"]),
    ],
)
def test_doubts_about_cores(evidence, expected):
    notes = flexure(**evidence).notes
    assert [words for words in ("too few", "contradict", "scatter by less") if words in notes] == expected


@pytest.mark.parametrize(
    "case", [Case(BEAM, "ec2"), Case(ROOF, "ec2", evidence={"cores": [24, 29, 26], "proof_load": 30})]
)
def test_with_no_exposure_year_50_is_the_beta_of_assess(case):
    life = life_curves(case).set_index(["limit_state", "year"]).beta
    for state in ("flexure", "shear"):
        assert life[state, 50] == pytest.approx(Analysis(case, state).confirmation.beta, abs=0.03)
        assert life[state].is_monotonic_decreasing


@pytest.mark.parametrize(("state", "age", "proof_load"), [("flexure", 0, 0), ("shear", 0, 0), ("flexure", 20, 25)])
def test_a_corroding_beam_against_plain_monte_carlo(state, age, proof_load):
    case = Case(replace(BEAM, qk=15), "ec2", evidence={"proof_load": proof_load}, exposure=SEA | {"age": age})
    analysis, random, count = Analysis(case, state), np.random.default_rng(2), 40_000
    x = {name: value[:count] if np.ndim(value) else value for name, value in drawn(analysis.problem).items()}

    def normal(mean, std):
        return random.normal(mean, std, count)

    # DuraCrete's tidal zone at w/c 0.5, and a Weibull rate of mean 50 and deviation 100 µm a year.
    cover = 40 / 1.04**0.5 * np.exp(normal(0, np.log(1.04) ** 0.5))
    n, k_e = random.beta(17.23, 29.34, count), random.gamma(35.23, 0.92 / 35.23, count)
    ratio = np.clip(normal(0.48, 0.15) / (0.5 * normal(7.758, 1.36) + normal(0, 1.105)).clip(1e-9), 1e-9, 1 - 1e-9)
    speed = 4 * k_e * normal(0.832, 0.024) * normal(473, 43.2) * 0.0767**n * special.erfinv(1 - ratio) ** 2
    rate = 0.05 / special.gamma(1 + 1 / 0.5427) * random.weibull(0.5427, count)
    onsets = {name: ((cover - nearer) ** 2 / speed) ** (1 / (1 - n)) for name, nearer in (("As", 0), ("Asv", 8))}

    def fails(year, **loads):
        lost = {name: 2 * rate * (age + year - onset).clip(0) for name, onset in onsets.items() if name in x}
        left = {name: x[name] * (1 - loss / {"As": 20, "Asv": 8}[name]).clip(0) ** 2 for name, loss in lost.items()}
        return np.less(*analysis.problem.limit_state(**x | left | loads))

    scale = 0.74 * 0.26 * 6**0.5 / np.pi
    loads = random.gumbel(0.74 - scale * (np.euler_gamma + np.log(10)), scale, (20, count))
    failed = np.logical_or.accumulate([fails(5 * (i + 1), imposed=load) for i, load in enumerate(loads)])
    standing = ~fails(0, imposed=proof_load / 15, model_imposed=1.0)
    assert life_of(analysis).beta[14::5] == pytest.approx(beta_of(failed[2:, standing]), abs=0.05)
    assert chances_begun(case)["Stirrups"][9] == pytest.approx(np.mean(onsets["Asv"] < age + 10), abs=0.015)


def test_carbonation_takes_the_users_parameters():
    # With no scatter, fib 34's depth √(2 (k_t R⁻¹ + ε) C t) reaches 15 mm, and the stirrups at 7 mm, at known ages.
    fixed = {name: {"std": 0} for name in ("cover", "inverse_resistance", "test_method", "test_error", "co2")}
    case = Case(BEAM, "ec2", exposure={"class": "XC3", "cover": 15, "bar": 20, "w_c": 0.6, "parameters": fixed})
    ages = np.array([15, 7]) ** 2 / (2 * (1.25 * 13.4 * 315.36 + 315.5) * 0.00082)
    assert [np.argmax(chance) + 1 for chance in chances_begun(case).values()] == np.ceil(ages).tolist()


def test_a_new_rate_keeps_its_coefficient_of_variation():
    exposure = Case(BEAM, "ec2", exposure=SEA | {"parameters": {"rate": {"mean": 5}}}).exposure
    assert parameters_of(exposure)["rate"].std == pytest.approx(5 * 100 / 50)


def test_with_an_exposure_beta_is_that_of_year_50():
    beam, exposure = replace(BEAM, qk=12), SEA | {"age": 40}
    found, plain = assess(beam, "ec2", exposure=exposure), assess(beam, "ec2")
    life = life_curves(Case(beam, "ec2", exposure=exposure)).set_index(["limit_state", "year"]).beta
    for state in ("flexure", "shear"):
        assert (found[state].beta, found[state].beta_uncorroded) == (life[state, 50], plain[state].beta)
        assert (found[state].verdict, plain[state].verdict) == (
            "below target, passes code",
            "meets target, passes code",
        )
        assert f"With no corrosion β is {plain[state].beta:.2f}" in found[state].notes


@pytest.mark.parametrize("exposure", [SEA, SEA | {"class": "XS1"}, SEA | {"class": "XC4", "cover": 20}])
def test_a_batch_and_a_curve_corrode_as_their_beams_do(exposure):
    case, loads = Case(BEAM, "ec2", exposure=exposure, evidence={"proof_load": 20}), np.linspace(8, 30, 5)
    alone = [Analysis(replace(case, beam=replace(BEAM, qk=load)), "flexure").believed for load in loads[::2]]
    assert beta_curves(case, "flexure", {"qk": loads}).beta[::2].tolist() == pytest.approx(alone, abs=0.06)


@pytest.mark.parametrize(("steel", "bar"), [(1257, 20), (942.5, 20), (452, 12), (1963.5, 25), (1017, 17.99)])
def test_the_bars_diameter_follows_the_steel(steel, bar):
    beam, exposure = replace(BEAM, As=steel, qk=4, gk=6), {"class": "XS3", "cover": 35, "w_c": 0.5}
    found, told = (
        Analysis(Case(beam, "ec2", exposure=each), "flexure") for each in (exposure, exposure | {"bar": bar})
    )
    assert found.believed == pytest.approx(told.believed, abs=1e-3)


def test_a_large_batch_finds_rust_that_seldom_begins():
    beam, exposure = replace(BEAM, qk=12), {"class": "XS1", "cover": 40, "w_c": 0.4}
    alone, many = (assess(replace(beam, qk=qk), "ec2", exposure=exposure) for qk in (12, np.full(49, 12.0)))
    for state in ("flexure", "shear"):
        assert many[state].beta == pytest.approx(alone[state].beta, abs=0.1)


def test_a_yearly_target_must_hold_in_every_year():
    case = Case(
        replace(BEAM, qk=12), "ec2", exposure=SEA | {"class": "XS1"}, targets={"flexure": {"beta": 4.1, "years": 1}}
    )
    found = Analysis(case, "flexure")
    assert life_of(found).annual[:50].min() < 4.1
    assert (found.standing, found.conclusive) == ("meets target", False)


def test_a_beam_that_will_not_last_has_a_bound_and_is_below_target():
    found = assess(replace(BEAM, As=300), "ec2", exposure=SEA)["flexure"]
    assert np.isnan(found.beta) and found.verdict.startswith("below target") and "only a bound" in found.notes


def test_cautions_on_an_exposure():
    notes = assess(BEAM, "ec2", exposure=SEA | {"w_c": 0.6, "cover": 48})["flexure"].notes
    assert "extrapolated" in notes and "58 mm deep" in notes
    assert [each.kind for each in assess(BEAM, "ec2", exposure=SEA)["flexure"].findings] == ["corrosion_counted"]


@pytest.mark.parametrize(
    ("given", "field", "remedy"),
    [
        ({"evidence": {"cores": [31, -35]}}, "cores", "Result 2 of cores is -35 MPa: give a number from 2 to 200"),
        ({"evidence": {"cores": [31, float("nan")]}}, "cores", "give a number"),
        ({"evidence": {"cores": "31 35"}}, "cores", "give a list"),
        ({"evidence": {"cores": [31], "prior": "none"}}, "cores", "use a JCSS prior"),
        ({"evidence": {"proof_load": True}}, "proof_load", "give a number"),
        ({"evidence": {"proof_lod": 3}}, "evidence", "did you mean proof_load"),
        ({"exposure": SEA | {"cover": 60}}, "cover", "deeper than the bars .* at most 40 mm"),
        ({"exposure": SEA | {"class": "XD1"}}, "class", "with a source, XC3"),
        ({"exposure": {"class": "XS1", "cover": 40, "bar": 20}}, "w_c", "missing"),
        ({"exposure": SEA | {"cover": 10, "stirrup": 10}}, "stirrup", "includes the stirrup"),
        ({"exposure": SEA | {"parameters": {"ageing": {"std": 0.6}}}}, "parameters", "from 0 to 0.435"),
        ({"exposure": SEA | {"parameters": {"humidity": {"mean": 80}}}}, "parameters", "use one of"),
    ],
)
def test_bad_input_names_the_field_and_the_remedy(given, field, remedy):
    with pytest.raises(InputError, match=remedy) as raised:
        assess(BEAM, "ec2", **given)
    assert raised.value.field == field


def test_a_proof_load_needs_a_span():
    with pytest.raises(InputError, match="no span"):
        flexure(Beam(b=300, h=550, d=500, As=1257, fck=30, fy=500, Mg=80, Mq=50), proof_load=10)
