"""How long one visitor waits while another, in Chromium, gives the server its heaviest work."""

import asyncio
from collections.abc import Callable
from functools import partial
from threading import Event
from typing import Any

import numpy as np

from tests.serving import chromium, drag, enter, go, last_run, server, settle, thumb
from tests.spreadsheets import xlsx

from .classroom import arriving, spans
from .measuring import row
from .scaling import random_schedule

FRAME, PAGE = 0.3, 1.0  # seconds
_GAMMA = ",".join(f"{name}:gamma::" for name in ("fy", "imposed", "permanent", "model_flexure"))
_STANDING = f"bf=1200&hf=120&evidence=cores:31:35:33,proof_load:30&statistics={_GAMMA}"
_CORRODING = "spans=5,6,7,6,5,6&As_span=900&exposure=class:XS3,cover:40,bar:20,w_c:0.5,age:40"


def _dragging(page: Any) -> None:
    (x, y), run = thumb(page, "Effective depth"), last_run(page)
    drag(page, "Effective depth", 10, release=False)
    for pixels in (30, -30) * 4:
        page.mouse.move(x + pixels, y, steps=8)
    page.mouse.up()
    settle(page, after=run)


def _typing(page: Any) -> None:
    enter(page, "Effective depth", 480)


def _uploading(name: str, content: bytes, page: Any) -> None:
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": content})
    page.locator(".ytick").first.wait_for()
    settle(page)


def etabs_export(count: int = 600) -> bytes:
    """Fixed beams of 6 m under two load cases, at nine stations each."""
    forces: list[list] = [
        ["TABLE:  Element Forces - Beams"],
        ["Story", "Beam", "Unique Name", "Output Case", "Case Type", "Station", "V2", "M3"],
        [*[None] * 5, "m", "kN", "kN-m"],
    ]
    sections: list[list] = [["Story", "Label", "code", "b", "h", "d", "fck", "fy", "Top bars", "Bottom bars"]]
    for number in range(count):
        sections.append(["L1", f"B{number}", "ec2", 300, 550, 500, 30, 500, 1200, 800])
        for case, load in (("Dead", 20 + number / 100), ("Live", 10)):
            for x in np.linspace(0, 6, 9).tolist():
                effects = [load * (x - 3), load * (x * (6 - x) / 2 - 3)]
                forces.append(["L1", f"B{number}", number, case, "LinStatic", x, *effects])
    return xlsx(Forces=forces, Sections=sections)


def _neighbour(address: str, work: Callable[[Any], None], begun: Event) -> None:
    try:
        with chromium() as browser:
            page = browser.new_page()
            page.set_default_timeout(300_000)
            go(page, address)
            begun.set()
            work(page)
    finally:
        begun.set()


async def _beside(url: str, what: str, address: str, work: Callable[[Any], None]) -> None:
    frames, pages, begun = [], [], Event()
    async with arriving(url, "flexure") as visitor:
        neighbour = asyncio.ensure_future(asyncio.to_thread(_neighbour, f"{url}/{address}", work, begun))
        await asyncio.to_thread(begun.wait)
        while not neighbour.done():
            frames += [elapsed for elapsed, _ in await visitor.drag(url, spans(5))]
            pages.append((await visitor.rerun(spans(1)[0]))[0])
        await neighbour
    measured = (
        f"slowest of {len(frames)} frames **{max(frames):.2f} s**, and of {len(pages)} pages **{max(pages):.2f} s**"
    )
    row(f"Beside {what}", measured, f"{FRAME} s; {PAGE:g} s", max(frames) < FRAME and max(pages) < PAGE)


def run() -> None:
    works: dict[str, tuple[str, Callable[[Any], None]]] = {
        "a drag with cores, a proof load and gamma variables": (f"flexure?{_STANDING}", _dragging),
        "a drag of six corroding spans": (f"?{_CORRODING}", _dragging),
        "a million Monte Carlo samples": ("flexure?method=monte_carlo&samples=1000000", _typing),
        "an ETABS export of 600 beams": ("schedule", partial(_uploading, "forces.xlsx", etabs_export())),
        "a schedule of 3,000 beams": ("schedule", partial(_uploading, "beams.csv", random_schedule(3000))),
    }
    with server() as (url, _):
        for what, (address, work) in works.items():
            asyncio.run(_beside(url, what, address, work))
