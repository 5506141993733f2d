"""Timing, memory and the table that the benchmarks print."""

import multiprocessing
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any


def seconds(work: Callable[[], Any], repeats: int = 7) -> float:
    """The median time, after one run to warm up."""
    return side_by_side(work, repeats=repeats)[0]


def side_by_side(*works: Callable[[], Any], repeats: int) -> list[float]:
    """Median times, taken in turn so that a busy machine slows all alike."""
    rounds = [[_timed(work) for work in works] for _ in range(repeats + 1)][1:]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def _timed(work: Callable[..., Any], *arguments: Any) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def _with_peak(work: Callable[..., Any], *arguments: Any) -> tuple[float, float]:
    times = [_timed(work, *arguments)]
    while sum(times) < 3:  # a short job is timed many times
        times.append(_timed(work, *arguments))
    elapsed = statistics.median(times)
    with open("/proc/self/status") as status:  # getrusage would report the parent's peak
        return elapsed, next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024


def in_new_process(work: Callable[..., Any], *arguments: Any) -> tuple[float, float]:
    """Seconds and peak MB."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def row(work: str, measured: str, goal: str, met: bool) -> None:
    print(f"| {work} | {measured} | {goal} | {'yes' if met else '**no**'} |", flush=True)
