"""The socket that solves the frames of a drag, called without a server."""

import asyncio
import gc
import json
import re
from dataclasses import replace
from threading import Event, Thread

import pytest
from starlette.websockets import WebSocket

from rcrel.dashboard.live import frames
from rcrel.dashboard.live.solver_lock import taking_turns
from rcrel.examples import EXAMPLES
from rcrel_core import assess
from rcrel_core.assessment.states import RANDOM
from tests.visiting import charts, edit, visit

REFUSED = 1008


def post(token, body):
    """The frame that comes back, or the code that the socket is closed with."""
    part = {"bytes": body} if isinstance(body, bytes) else {"text": body if isinstance(body, str) else json.dumps(body)}
    incoming = [{"type": f"websocket.{kind}"} | part for kind in ("connect", "receive", "disconnect")]
    sent = []

    async def receive():
        return incoming.pop(0)

    async def send(message):
        sent.append(message)

    scope = {"type": "websocket", "headers": [(b"sec-websocket-protocol", token.encode())]}
    asyncio.run(frames.serve(WebSocket(scope, receive, send)))
    return sent[-1].get("code") or json.loads(sent[-1]["text"])


def ask(app, **request):
    return post(app.session_state.channel.token, request)


def dragged(app, **changes):
    document = app.session_state.document
    return ask(app, name=next(iter(changes)), document=document | {"beam": document["beam"] | changes})


@pytest.fixture(scope="module")
def flexure():
    return visit("flexure")


@pytest.mark.parametrize("state", RANDOM)
def test_a_frame_is_what_the_page_shows_on_release(state):
    app = visit(state)
    frame = dragged(app, span=6.7)
    beta = assess(replace(EXAMPLES["office"].beam, span=6.7), "ec2")[state].beta
    assert f"β = {beta:.2f}" in frame["html"]["cards"]
    edit(app, span=6.7)
    page = re.sub(
        "; sampling agrees [^<]*|: halving .*? to β", "", "".join(element.proto.body for element in app.get("html"))
    )
    assert [piece for piece in frame["html"].values() if piece not in page] == []
    moving, still = json.loads(frame["charts"]["sensitivity"])["figure"]["data"], charts(app)[0]["figure"]["data"]
    assert [trace["y"] for trace in moving] == [pytest.approx(trace["y"], abs=0.03) for trace in still]
    moving, still = (_medians(each) for each in (json.loads(frame["charts"]["histograms"]), charts(app)[1]))
    assert moving == pytest.approx(still, rel=0.02)  # of 4,000 samples against 10,000


@pytest.mark.parametrize("notch", [0.1, 0, -1, 1e-300, 1e300, "0.1", None, [0.1], True])
def test_the_sliders_step_changes_no_result(flexure, notch):
    document = flexure.session_state.document
    for span in (6.1, 6.3, 6.7):
        frame = ask(flexure, name="span", notch=notch, document=document | {"beam": document["beam"] | {"span": span}})
    beta = assess(replace(EXAMPLES["office"].beam, span=6.7), "ec2")["flexure"].beta
    assert f"β = {beta:.2f}" in frame["html"]["cards"]


def _medians(histograms):
    """The medians of R and S, where their names stand."""
    return [note["x"] for note in histograms["figure"]["layout"]["annotations"] if note.get("name") == "peak"]


def test_a_brief_frame_has_beta_and_the_verdict_alone(flexure):
    frame = ask(flexure, document=flexure.session_state.document, brief=True)
    assert ("Meets target" in frame["html"]["cards"], frame["charts"]) == (True, {})


def test_in_a_crowd_the_charts_wait_for_the_hand_to_rest(flexure, monkeypatch):
    alone = dragged(flexure, As=900)
    monkeypatch.setattr(frames, "_WAITING", set(map(str, range(10_000))))
    crowded = dragged(flexure, As=900)
    assert (alone["left"], crowded["left"]) == ([], ["histograms", "sensitivity", "drivers", "basis"])
    assert crowded["html"]["cards"] == alone["html"]["cards"]
    assert crowded["charts"] == {}
    assert ask(flexure, document=flexure.session_state.document, whole=True)["left"] == []


def test_what_is_off_the_screen_waits_for_the_hand_to_rest(flexure):
    request = {"document": flexure.session_state.document, "unseen": ["cards", "histograms"]}
    frame = ask(flexure, **request)
    assert (frame["left"], "β = " in frame["html"]["cards"]) == (["histograms"], True)
    assert ask(flexure, **request, whole=True)["left"] == []


@pytest.mark.parametrize("page", ["overview", "flexure", "shear", "code-comparison"])
@pytest.mark.parametrize("slow", ["evidence=proof_load:30", "exposure=class:XC3,cover:40,bar:20,w_c:0.5,age:5"])
def test_what_is_too_slow_for_a_frame_waits_and_is_never_green(page, slow):
    app = visit(page, slow)
    frame = dragged(app, As=1400)
    cards = frame["html"]["cards"].split('<div class="rc-card')[2:]
    of_strength = [card for card in cards if "Deflection" not in card]
    assert "rc-good" in "".join(element.proto.body for element in app.get("html"))
    assert "Waiting…" in of_strength[0]
    assert not any("rc-good" in card or "β = " in card for card in of_strength)
    assert "meets its target" not in json.dumps(frame)
    assert page not in RANDOM or frame["waiting"] == ["histograms", "sensitivity"]


def test_a_turn_that_goes_on_does_not_keep_the_next_visitor_waiting():
    begun, served, in_time = Event(), Event(), []

    def slow():
        with taking_turns():
            begun.set()
            in_time.append(served.wait(30))

    (thread := Thread(target=slow)).start()
    begun.wait()
    with taking_turns():
        served.set()
    thread.join()
    assert in_time == [True]


def test_under_a_sampling_method_a_frame_is_forms_and_says_so():
    cards = dragged(visit("flexure", "method=subset_simulation"), As=900)["html"]["cards"]
    assert "FORM" in cards and "Subset" not in cards


def test_an_impossible_beam_gives_its_reason_and_no_result(flexure):
    frame = dragged(flexure, h=400)
    assert list(frame) == ["problem", "queue"] and "d is 500 mm and the overall depth h is 400 mm" in frame["problem"]


@pytest.mark.parametrize("value", [[1000, 2000], "<img src=x>", None, float("nan"), 1e300, {}, True])
def test_a_value_that_is_not_one_number_is_named(flexure, value):
    assert re.fullmatch(r"The tension steel As is [^<]+", dragged(flexure, As=value)["problem"])


@pytest.mark.parametrize("request_", [{}, {"document": []}, {"step": -1}, {"step": 41}, {"step": "1"}])
def test_a_request_for_nothing_sensible_gets_a_sentence(flexure, request_):
    assert re.search("give", ask(flexure, **request_)["problem"])


@pytest.mark.parametrize("body", ["{", "[]", b"{}", "[" * 50_000, "{}" + " " * 70_000], ids=range(5))
def test_a_damaged_or_long_request_is_refused(flexure, body):
    assert post(flexure.session_state.channel.token, body) == REFUSED


def test_only_an_open_session_gets_frames():
    channel = frames.Channel()
    token = channel.token
    assert [post(each, {}) for each in (token, "", token[:-1])] == [{"queue": 0}, REFUSED, REFUSED]
    del channel
    gc.collect()
    assert post(token, {}) == REFUSED


def test_a_fault_in_a_view_shows_no_traceback():
    channel = frames.Channel()
    channel.frame = lambda request, deadline: 1 / 0
    assert post(channel.token, {})["problem"] == "No result could be computed for these inputs."


def test_a_lesson_takes_values_only_from_its_sliders_ranges():
    app = visit("learn", lesson="4. How many samples")
    assert "of 1,000 samples" in ask(app, values={"power": 3.0})["html"]["outcome"]
    assert "from 3 to 7" in ask(app, values={"power": 12})["problem"]


def test_play_sweeps_the_steel_and_leaves_the_load_alone(flexure):
    first, last = (ask(flexure, step=step) for step in (0, 40))
    assert first["readout"] == "A<sub>s</sub> = 628.3 mm²"  # half of four 20 mm bars
    before, after = (json.loads(frame["charts"]["histograms"])["figure"]["data"] for frame in (first, last))
    changed = {old["name"] for old, new in zip(before, after, strict=True) if old != new and "yaxis" not in old}
    assert changed == {"Resistance R"}
