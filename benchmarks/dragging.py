"""How closely the page follows a dragged slider, in Chromium, beside release 1.1 and `Plotly.react`."""

import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote

from tests.serving import ROOT, chromium, go, server, settle, thumb

from .measuring import row

SECONDS, REACH, STEP = 2.5, 36, 8  # of each drag, its pixels either way, and those of one move
PAGES = ("", "flexure", "shear", "deflection", "code-comparison")
_CONTINUOUS = "support=continuous&As_span=900"
_LOADED = f"{_CONTINUOUS}&sk=4&Pg=20&Pq=10"
BEAMS = {  # its address, that of the nearest beam in release 1.1, and its goals: updates a second of β and of charts
    "simply supported": ("", "", 30, 30),
    "three spans, with a point load and snow": (
        f"{_LOADED}&spans=5,6,7",
        f"{_LOADED}&left_span=5&right_span=7",
        20,
        15,
    ),
    "six spans": (f"{_CONTINUOUS}&spans=5,6,7,6,5,6", None, 12, 8),
}
FIRST = 150  # ms
RELEASE = "3481237"  # the commit of 1.1, which checks only the middle one of three spans, and has no six

# The page shows at most one new frame a repaint. Its time is taken once that repaint is done.
_WATCH = """() => {
  const watch = window.watch = {painted: [], frames: []};
  const text = () => (document.querySelector('[data-slot=cards]') ?? document.querySelector('.rc-slot')).textContent;
  const before = text();
  addEventListener('input', event => watch.moved = event.timeStamp, {once: true, capture: true});
  let held;
  const set = frame => {
    held = frame;
    if (!frame || frame === watch.frames.at(-1) || (!watch.frames.length && text() === before)) return;
    watch.frames.push(frame);
    setTimeout(() => watch.painted.push([performance.now(), Object.keys(frame.charts).length]));
  };
  // The last slot is the last to be given a frame.
  const last = [...document.querySelectorAll('[data-slot]')].at(-1);
  Object.defineProperty(last, 'frame', {get: () => held, set, configurable: true});
}"""
_REACT = """async () => {
  const {figureOf} = await import('./_rcrel/figures/charts/figure.js');
  const roots = [...document.querySelectorAll('.rc-chart')];
  const frames = watch.frames.filter(frame => !frame.left.length).slice(0, 15);
  const figures = frames.map(({charts}) =>
    roots.map(root => figureOf(JSON.parse(charts[root.dataset.slot]), {...root.size, ranges: root.ranges})));
  const start = performance.now();
  for (const pair of figures) {
    await Promise.all(pair.map(({data, layout}, i) => Plotly.react(roots[i].parts.plot, data, layout)));
    await new Promise(requestAnimationFrame);
  }
  return 1000 * frames.length / (performance.now() - start);
}"""


def _drag(page: Any, label: str) -> tuple[float, float, float]:
    """Updates a second of β and of all the charts, and ms from the first move to the first update."""
    x, y = thumb(page, label)
    page.evaluate(_WATCH)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + STEP, y)
    end, way = time.monotonic() + SECONDS, 1
    while time.monotonic() < end:
        page.mouse.move(x + way * REACH, y, steps=2 * REACH // STEP)
        way = -way
    moved, ((first, _), *later) = page.evaluate("[watch.moved, watch.painted]")
    page.mouse.move(x, y)
    page.mouse.up()
    settle(page)
    seconds, on_the_page = (later[-1][0] - first) / 1000, page.locator(".rc-chart").count()
    return len(later) / seconds, sum(charts == on_the_page for _, charts in later) / seconds, first - moved


def _medians(page: Any, address: str, label: str) -> list[float]:
    go(page, address)
    return [statistics.median(each) for each in zip(*(_drag(page, label) for _ in range(3)), strict=True)]


@contextmanager
def _released() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        with server(Path(folder, "app.py"), cwd=folder, environment={"PYTHONPATH": folder}) as (url, _):
            yield url


def run() -> None:
    with server() as (url, _), _released() as peer, chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        for beam, (query, nearest, beta_goal, chart_goal) in BEAMS.items():
            for name in PAGES:
                before = nearest is not None and _medians(page, f"{peer}/{name}?{nearest}", "Effective depth")[0]
                beta, charts, first = _medians(page, f"{url}/{name}?{query}", "Effective depth")
                measured = f"β **{beta:.0f}** and charts **{charts:.0f}** a second, the first in {first:.0f} ms"
                measured += f"; {beta / before:.1f} × release 1.1's {before:.1f}" if before else ""
                if (name, query) == ("flexure", ""):
                    measured += f"; {charts / page.evaluate(_REACT):.1f} × `Plotly.react`"
                title = (name or "overview").replace("-", " ").capitalize()
                met = beta >= beta_goal and charts >= chart_goal and first <= FIRST
                row(f"A drag on {title}: {beam}", measured, f"{beta_goal}; {chart_goal}; {FIRST} ms", met)
            beta, charts, first = _medians(page, f"{url}/flexure?{query}&view.scatter=true", "Imposed load, COV")
            measured = f"β **{beta:.0f}** and charts **{charts:.0f}** a second, the first in {first:.0f} ms"
            met = beta >= beta_goal and charts >= chart_goal and first <= FIRST
            row(f"A drag of a COV on Flexure: {beam}", measured, f"{beta_goal}; {chart_goal}; {FIRST} ms", met)
        _, charts, first = _medians(page, f"{url}/learn", "Mean resistance")
        measured = f"charts **{charts:.0f}** a second, the first in {first:.0f} ms"
        row("A drag on Learn", measured, f"30; {FIRST} ms", charts >= 30 and first <= FIRST)
        problem = quote((ROOT / "examples/problem.json").read_text(encoding="utf-8"))
        beta, charts, first = _medians(page, f"{url}/own-equation?view.equation={problem}", "Q, mean")
        measured = f"β **{beta:.0f}** and charts **{charts:.0f}** a second, the first in {first:.0f} ms"
        row("A drag on Own equation", measured, f"{FIRST} ms", first <= FIRST)
