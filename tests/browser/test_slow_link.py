"""A user who acts before the server's answer arrives keeps every edit, and sees the β of the inputs shown."""

import time
from dataclasses import replace
from functools import partial

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from rcrel.examples import EXAMPLES
from rcrel_core import assess
from rcrel_core.model.fields import FIELDS
from tests.serving import box, click, drag, enter, go, headline, last_run, settle

SIDEBAR = "[...document.querySelectorAll('[data-testid=stSidebar] input')].map(e => [e.value, e.checked])"
DELAY = """window.WebSocket = class extends WebSocket {
  send(message) { setTimeout(() => super.send(message), 300); }
  addEventListener(kind, listener) { super.addEventListener(kind, event => setTimeout(() => listener(event), 300)); }
}"""
WATCH_STEEL = """() => {
  window.steelShown = [];
  const note = () => {
    const box = document.querySelector('[aria-label="Tension steel, exact value"]');
    if (box) steelShown.push(Number(box.value));
  };
  setInterval(note, 10);
}"""


class Link:
    """Stands between the page and its server, and can keep the server's answers back."""

    def __init__(self, page):
        self.page, self.held = page, None
        page.route_web_socket("**/stream", self.connect)

    def connect(self, socket):
        self.socket = socket
        socket.connect_to_server().on_message(lambda m: socket.send(m) if self.held is None else self.held.append(m))

    def unanswered(self, *actions, overtaken=False):
        """The server finishes each action before the browser hears of any. It drops an overtaken run's answer."""
        answers, run = [], last_run(self.page)
        for action in actions:
            self.held, deadline = [], time.monotonic() + 60
            action()
            while not any(ForwardMsg.FromString(message).HasField("script_finished") for message in self.held):
                assert time.monotonic() < deadline, "the server did not answer"
                self.page.wait_for_timeout(20)
            answers = self.held if overtaken else answers + self.held
        self.held = None
        for message in answers:
            self.socket.send(message)
        settle(self.page, after=run + len(actions) - 1)


@pytest.fixture
def link(page):
    return Link(page)


def assert_beta_of(page, **changes):
    # The expected β is the library's, for the beam the user asked for; the page must not have solved another.
    beta = assess(replace(EXAMPLES["office"].beam, **changes), "ec2")["flexure"].beta
    expect(page.locator(".rc-card b").first).to_have_text(f"β = {beta:.2f}")


def assert_holds(page, **values):
    for name, value in values.items():
        expect(box(page, FIELDS[name].label)).to_have_value(str(value))
        assert f"&{name}={value}&" in page.url
    assert_beta_of(page, **values)


def test_no_edit_is_lost_or_undone_with_300_ms_of_delay(page, url):
    page.add_init_script(DELAY)
    go(page, f"{url}/flexure?As=1200")
    page.evaluate(WATCH_STEEL)
    steel = page.get_by_role("slider", name="Tension steel")
    for pause in (0, 100, 250, 400, 650, 50, 700, 0):
        steel.press("ArrowRight")
        page.wait_for_timeout(pause)
    enter(page, "Width", 350, wait=False)
    box(page, "Overall depth").fill("60")  # answers arrive while this is half typed
    page.wait_for_function("!rcrelEdits.unanswered.length")
    page.keyboard.type("0\n")
    drag(page, "Span", 22, release=False)  # and while this is in hand
    page.wait_for_function("!rcrelEdits.unanswered.length")
    expect(box(page, "Span")).to_have_value("7")
    page.mouse.up()
    page.get_by_role("link", name="Deflection").click()
    page.get_by_role("link", name="Flexure", exact=True).click()
    page.wait_for_function("!rcrelEdits.unanswered.length")
    page.wait_for_url("**/flexure?*")
    settle(page)
    assert_holds(page, As=1280, b=350, h=600, d=550, span=7)
    shown = page.evaluate("steelShown")
    assert shown == sorted(shown) and len(set(shown)) > 2, "the steel must never step back"


def test_edits_outlive_answers_that_are_held_or_dropped(page, url, link):
    go(page, f"{url}/flexure")
    type_in = partial(enter, page, wait=False)
    link.unanswered(lambda: type_in("Width", 350), lambda: type_in("Span", 7), lambda: type_in("Width", 300))
    link.unanswered(lambda: type_in("Overall depth", 400), lambda: type_in("Overall depth", 600), overtaken=True)
    click(page, "Calculation")  # whatever the browser now holds goes back to the server
    assert_holds(page, b=300, span=7, h=600, d=550)


def test_a_double_click_on_a_page_changes_nothing(page, url, link):
    go(page, f"{url}/shear")
    click(page, "Calculation")
    before = page.evaluate(SIDEBAR), headline(page)
    for name in ("Flexure", "Shear"):
        tab = page.get_by_role("link", name=name, exact=True)
        link.unanswered(tab.click, tab.click, overtaken=True)
    expect(page.get_by_role("radio", name="Calculation")).to_be_checked()
    assert (page.evaluate(SIDEBAR), headline(page)) == before


def test_an_old_edit_does_not_spoil_a_loaded_file(page, url, link, fixtures):
    go(page, f"{url}/flexure")
    enter(page, "Span", 9)
    click(page, "Share, save, report")
    page.locator("input[type=file]").set_input_files(fixtures / "format-1.json")
    expect(box(page, "Flange width")).to_have_value("900")
    settle(page)
    link.unanswered(page.get_by_text("Share, save, report").click, lambda: enter(page, "Width", 333, wait=False))
    link.unanswered(page.get_by_text("Flanged (T or L)").click, lambda: enter(page, "Imposed load", 7, wait=False))
    assert [box(page, name).input_value() for name in ("Width", "Span", "Imposed load")] == ["333", "6.2", "7"]
    expect(box(page, "Flange width")).to_have_count(0)


def test_results_far_behind_the_hand_are_faded_until_they_catch_up(page, url):
    held = []
    page.route_web_socket(
        "**/frames", lambda socket: socket.connect_to_server().on_message(lambda frame: held.append((socket, frame)))
    )
    go(page, f"{url}/flexure")
    drag(page, "Tension steel", 30, release=False, steps=1)
    cards = page.locator("[data-slot=cards]")
    expect(cards).to_have_css("opacity", "0.35")
    deadline = time.monotonic() + 60
    while page.locator(".rc-late").count() and time.monotonic() < deadline:
        for socket, frame in (held.pop(0) for _ in range(len(held))):
            socket.send(frame)
        page.wait_for_timeout(20)
    assert page.locator(".rc-late").count() == 0
    assert headline(page) != "β = 4.76"
