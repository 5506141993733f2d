"""Short page runs take turns.

Threads that interleave many small NumPy calls queue for the interpreter at every one of them, so a
class is answered several times sooner one visitor after another than all at once.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

_TURN = Lock()
_LONGEST_WAIT = 1.0  # seconds; after it, a slow run holds nobody up


@contextmanager
def taking_turns() -> Iterator[None]:
    held = _TURN.acquire(timeout=_LONGEST_WAIT)
    try:
        yield
    finally:
        if held:
            _TURN.release()
