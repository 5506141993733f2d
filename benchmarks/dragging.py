"""How closely the page follows a dragged slider, in Chromium, beside `Plotly.react` on the same frames."""

import statistics
import time
from typing import Any

from tests.serving import chromium, go, server, settle, thumb

from .measuring import row

SECONDS, REACH, STEP = 2.5, 36, 8  # of each drag, its pixels either way, and those of one move
CHARTED = {"flexure": "Tension steel", "shear": "Stirrup spacing", "deflection": "Effective depth"}
OTHERS = {"": "Span", "code-comparison": "Span", "learn": "Mean resistance"}

# The page shows at most one new frame a repaint. Its time is taken once that repaint is done.
_WATCH = """() => {
  const watch = window.watch = {painted: [], frames: []};
  const text = () => document.querySelector('.rc-slot').textContent, before = text();
  addEventListener('input', event => watch.moved = event.timeStamp, {once: true, capture: true});
  let held;
  const set = frame => {
    held = frame;
    if (!frame || frame === watch.frames.at(-1) || (!watch.frames.length && text() === before)) return;
    watch.frames.push(frame);
    setTimeout(() => watch.painted.push(performance.now()));
  };
  // The last slot is the last to be given a frame.
  const last = [...document.querySelectorAll('[data-slot]')].at(-1);
  Object.defineProperty(last, 'frame', {get: () => held, set, configurable: true});
}"""
_REACT = """async () => {
  const {figureOf} = await import('./_rcrel/figures/charts/figure.js');
  const roots = [...document.querySelectorAll('.rc-chart')], frames = watch.frames.slice(0, 15);
  const figures = frames.map(({charts}) =>
    roots.map(root => figureOf(JSON.parse(charts[root.dataset.slot]), {...root.size, ranges: root.ranges})));
  const start = performance.now();
  for (const pair of figures) {
    await Promise.all(pair.map(({data, layout}, i) => Plotly.react(roots[i].parts.plot, data, layout)));
    await new Promise(requestAnimationFrame);
  }
  return 1000 * frames.length / (performance.now() - start);
}"""


def _drag(page: Any, label: str) -> tuple[float, float]:
    """Updates a second, and ms from the first move to the first update."""
    x, y = thumb(page, label)
    page.evaluate(_WATCH)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + STEP, y)
    end, way = time.monotonic() + SECONDS, 1
    while time.monotonic() < end:
        page.mouse.move(x + way * REACH, y, steps=2 * REACH // STEP)
        way = -way
    moved, painted = page.evaluate("[watch.moved, watch.painted]")
    page.mouse.move(x, y)
    page.mouse.up()
    settle(page)
    return 1000 * (len(painted) - 1) / (painted[-1] - painted[0]), painted[0] - moved


def run() -> None:
    with server() as (url, _), chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        for name, label in (CHARTED | OTHERS).items():
            go(page, f"{url}/{name}")
            rate, first = map(statistics.median, zip(*(_drag(page, label) for _ in range(3)), strict=True))
            measured, goal = f"**{rate:.0f} updates a second**, the first in {first:.0f} ms", "≥ 20; 150 ms"
            met = rate >= 20 and first <= 150
            if name in CHARTED:
                react = page.evaluate(_REACT)
                measured += f"; **{rate / react:.1f} ×** `Plotly.react` ({react:.1f})"
                goal, met = f"{goal}; ≥ 2 ×", met and rate >= 2 * react
            row(f"A drag on {(name or 'overview').replace('-', ' ').capitalize()}", measured, goal, met)
