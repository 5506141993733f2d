"""A setting for the whole process, so only rcrel's own programs make it and the library never does."""

import numpy as np


def keep_freed_memory() -> None:
    """glibc returns freed arrays to the system and faults them in again, which is a third of a large batch's time.

    It keeps up to twice the largest block that it has seen freed, so free one near its limit of 32 MB.
    """
    np.empty(4_000_000)
