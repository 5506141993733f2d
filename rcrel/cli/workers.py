"""Sharing a long schedule between two processes."""

import gc
import multiprocessing
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from threading import Thread
from typing import TypeVar

_Batch = TypeVar("_Batch")
_Result = TypeVar("_Result")
FEWEST_SHARED = 5000  # beams


def mapper(beams: int) -> Callable:
    """Two processes only on Linux, as elsewhere each further one loads its own 150 MB."""
    shared = sys.platform == "linux" and beams >= FEWEST_SHARED and len(os.sched_getaffinity(0)) > 1
    return on_two_cores if shared else map


def on_two_cores(work: Callable[[_Batch], _Result], batches: Iterable[_Batch]) -> Iterator[_Result]:
    gc.collect()
    gc.freeze()  # or collecting garbage would copy every page
    pool = ProcessPoolExecutor(2, multiprocessing.get_context("fork"), initializer=_end_with_the_parent)
    try:
        yield from pool.map(work, batches)
    finally:
        pool.shutdown(cancel_futures=True)
        gc.unfreeze()


def _end_with_the_parent() -> None:
    """However the parent ends. A worker that lived on would hold the caller's pipe open."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=watch, daemon=True).start()
