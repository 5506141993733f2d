"""Frames and short page runs take turns, and one that outstays its turn goes on beside the others.

Threads that interleave many small NumPy calls queue for the interpreter at every one of them, so a
class is answered several times sooner one visitor after another than all at once.
"""

import gc
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Lock

_LONGEST_TURN = 0.1  # seconds
# NumPy lets go of the interpreter hundreds of times in a frame. Beside a long run, Python's usual 5 ms would pass
# each time before the frame had it back.
_SWITCH_INTERVAL = 2e-4


class _Turn:
    def __init__(self) -> None:
        self.begun, self.over, self.ends = Event(), Event(), 0.0

    def wait_out(self) -> None:
        self.begun.wait()
        self.over.wait(max(self.ends - time.monotonic(), 0))


_JOINING = Lock()
_LAST: list[_Turn] = []  # in the queue, once anyone has been


@contextmanager
def taking_turns() -> Iterator[None]:
    """First come, first served."""
    turn = _Turn()
    with _JOINING:
        ahead, _LAST[:] = _LAST[:], [turn]
    try:
        for other in ahead:
            other.wait_out()
        turn.ends = time.monotonic() + _LONGEST_TURN
        turn.begun.set()
        yield
    finally:
        turn.begun.set()
        turn.over.set()


def share_the_interpreter() -> None:
    """Call before the first visitor: what exists now is never again searched for garbage, which stops every thread."""
    sys.setswitchinterval(_SWITCH_INTERVAL)
    gc.freeze()
