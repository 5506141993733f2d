"""The server under real clients on loopback: one user, a class of 30, and a long visit."""

import asyncio
import json
import random
import re
import time
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from rcrel.examples import EXAMPLES
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.assessment.states import RANDOM
from rcrel_core.case_file import to_document
from tests.serving import server

from .measuring import row

USERS, PAUSE, MINUTE, FRAMES = 30, 5, 60, 30
Answer = tuple[float, float]  # seconds until it came, and the β it showed


class Visitor:
    """Speaks the browser's protocols: sends a span, and reads the page or the frame that comes back."""

    def __init__(self, socket: Any, page: str):
        self.socket, self.page, self.courier, self.token, self.edits = socket, page, "", "", 0
        self.charts = 0  # in frames: a crowded server leaves some for later

    async def rerun(self, span: float | None = None) -> Answer:
        request, beta, start = BackMsg(), np.nan, time.perf_counter()
        request.rerun_script.page_name = self.page
        if span is not None:
            self.edits += 1
            edits = json.dumps({"edits": [[self.edits, "beam/span", span]]})
            request.rerun_script.widget_states.widgets.add(id=self.courier, json_value=edits)
        await self.socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(await asyncio.wait_for(self.socket.recv(), 60))
            element = message.delta.new_element
            assert not element.HasField("exception"), element.exception.message
            if element.bidi_component.id.endswith("-courier"):
                self.courier = element.bidi_component.id
            if element.bidi_component.id.endswith("-live"):
                self.token = json.loads(element.bidi_component.json)["view"]["token"]
            if 'data-slot="cards"' in element.html.body[:60]:
                beta = _beta_in(element.html.body)
            if message.HasField("script_finished"):
                return time.perf_counter() - start, beta

    async def drag(self, url: str, spans: list[float]) -> list[Answer]:
        """Asks for each frame as soon as it has the one before, as a browser does."""
        answers, document = [], to_document(EXAMPLES["office"], complete=False)
        async with connect(
            url.replace("http", "ws") + "/_rcrel/frames", subprotocols=[self.token], proxy=None
        ) as socket:
            for span in spans:
                start, beam = time.perf_counter(), document["beam"] | {"span": span}
                await socket.send(json.dumps({"name": "span", "document": document | {"beam": beam}}))
                frame = json.loads(await socket.recv())
                self.charts += len(frame["charts"])
                answers.append((time.perf_counter() - start, _beta_in(frame["html"]["cards"])))
        return answers


def _beta_in(cards: str) -> float:
    return float(re.findall(r"β = ([−\d.]+)", cards)[0].replace("−", "-"))


@asynccontextmanager
async def arriving(url: str, page: str) -> AsyncIterator[Visitor]:
    stream = url.replace("http", "ws") + "/_stcore/stream"
    async with connect(stream, subprotocols=["streamlit"], proxy=None, max_size=None) as socket:
        visitor = Visitor(socket, page)
        await visitor.rerun()
        yield visitor


async def visit(url: str, page: str, spans: list[float], pause: float = 0, each: Any = None) -> list[Answer]:
    await asyncio.sleep(random.uniform(0, pause))
    async with arriving(url, page) as visitor:
        answers = []
        await asyncio.sleep(pause)
        for span in spans:
            answers.append(await visitor.rerun(span))
            if each:
                each()
            await asyncio.sleep(max(pause - answers[-1][0], 0))
        return answers


async def all_dragging(url: str, process: psutil.Process) -> None:
    plans = [(list(RANDOM)[user % 3], spans(FRAMES)) for user in range(USERS)]
    async with AsyncExitStack() as stack:
        visitors = [await stack.enter_async_context(arriving(url, page)) for page, _ in plans]
        results = await asyncio.gather(*(each.drag(url, plan[1]) for each, plan in zip(visitors, plans, strict=True)))
        memory = sum(each.memory_info().rss for each in (process, *process.children())) / 2**20
    charts = sum(each.charts for each in visitors) / (2 * USERS * FRAMES)
    judge(f"{USERS} users dragging without a pause ({charts:.0%} of charts sent)", plans, results, memory, 0.5)


def judge(work: str, plans: list, results: list[list[Answer]], memory: float, goal: float) -> None:
    wrong = sum(strangers(*plan, answers) for plan, answers in zip(plans, results, strict=True))
    slow = np.quantile([elapsed for answers in results for elapsed, _ in answers], 0.95)
    measured = f"95 % within **{slow:.2f} s**; {memory:.0f} MB; no errors; {wrong} answers for another beam"
    row(work, measured, f"{goal:g} s; 1 GB; none", slow < goal and memory < 1000 and not wrong)


def spans(count: int) -> list[float]:
    return [random.uniform(4, 8) for _ in range(count)]


def strangers(page: str, sent: list[float], answers: list[Answer]) -> int:
    """Answers that are not the β of the user's own span."""
    office = EXAMPLES["office"]
    expected = Analysis(replace(office, beam=replace(office.beam, span=np.array(sent))), page).believed
    return int((~(np.abs(expected - [beta for _, beta in answers]) < 0.006)).sum())


async def measure(url: str, process: psutil.Process) -> None:
    memory: list[float] = []

    def weigh() -> None:
        memory.append(process.memory_info().rss / 2**20)

    medians = {page: np.median([t for t, _ in await visit(url, page, spans(40), each=weigh)]) for page in RANDOM}
    measured = ", ".join(f"{page} {1e3 * median:.0f} ms" for page, median in medians.items())
    met = max(medians.values()) < 0.1 and max(memory) < 400
    row("Page script after a slider move", f"{measured}; server {max(memory):.0f} MB", "under 100 ms and 400 MB", met)

    plans = [(list(RANDOM)[user % 3], spans(MINUTE // PAUSE)) for user in range(USERS)]
    results = await asyncio.gather(*(visit(url, *plan, PAUSE, weigh) for plan in plans))
    judge(f"{USERS} users, a move every {PAUSE} s for a minute", plans, results, max(memory), 1)
    await all_dragging(url, process)

    memory.clear()
    await visit(url, "flexure", spans(1000), each=weigh)
    early, late = np.median(memory[100:200]), np.median(memory[-100:])
    row(
        "Memory over 1,000 moves",
        f"{early:.0f} MB at moves 100–200, {late:.0f} MB at the end",
        "level",
        late < 1.03 * early,
    )


def run() -> None:
    random.seed(0)
    with server() as (url, process):
        asyncio.run(measure(url, psutil.Process(process.pid)))
