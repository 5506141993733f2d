"""Array types, two one-dimensional searches, and choosing among the entries of a batch."""

from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import is_dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

Array: TypeAlias = NDArray[Any]
Real: TypeAlias = float | Array
Flag: TypeAlias = bool | np.bool_ | Array
Text: TypeAlias = str | Array
Index: TypeAlias = int | Array
_Record = TypeVar("_Record")


def find_root(rising: Callable[[Real], Real], low: Real, high: Real, guess: Real) -> Array:
    """Root of an increasing function of order 1, entry by entry, to rounding error.

    Secant steps, kept inside the bracket. A looser root would make numerical gradients noisy.
    """
    x, value = np.asarray(guess), rising(guess)
    last_x, last_value = x, value
    for iteration in range(120):
        settled = ~(np.abs(value) > 1e-13) | (high - low <= 1e-15 * np.abs(high))
        if settled.all():
            break
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        with np.errstate(all="ignore"):
            secant = x - value * (x - last_x) / (value - last_value) if iteration else x * (1 - value / 2)
        # After a slow start every other step halves the bracket, which bounds the work.
        usable = (secant > low) & (secant < high) & (iteration < 12 or iteration % 2 == 0)
        last_x, last_value = x, value
        x = np.where(settled, x, np.where(usable, secant, (low + high) / 2))
        value = rising(x)
    return x


def least(passes: Callable[[Real], Flag], low: Real, high: Real) -> Real:
    """Smallest value in the range that passes, by bisection; `high` where none does."""
    high = np.where(passes(low), low, high)
    for _ in range(40):
        middle = (low + high) / 2
        passed = passes(middle)
        low, high = np.where(passed, low, middle), np.where(passed, middle, high)
    return high


def take(record: Any, shape: tuple[int, ...], entries: Array) -> Any:
    """Nested dataclasses and tuples of arrays that broadcast to `shape`, cut down to some entries of the flat batch."""
    if isinstance(record, np.ndarray):
        if record.ndim == 0:
            return record
        return (record if record.shape == shape else np.broadcast_to(record, shape)).reshape(-1)[entries]
    if isinstance(record, tuple):
        return getattr(record, "_make", tuple)([take(part, shape, entries) for part in record])
    if names := getattr(record, "__dataclass_fields__", None):
        return type(record)(**{name: take(getattr(record, name), shape, entries) for name in names})
    return record


def pick(index: Index, options: Sequence[_Record]) -> _Record:
    """Entry by entry, the option that `index` names. The options are numbers, arrays, or like records of them."""
    if len(options) == 1:
        return options[0]
    return options[int(index)] if np.ndim(index) == 0 else _merged(index, options)


def _merged(index: Index, options: Sequence[Any]) -> Any:
    first = options[0]
    if isinstance(first, Mapping):
        return {name: pick(index, [each.get(name, 0.0) for each in options]) for name in ChainMap(*options)}
    if isinstance(first, tuple):
        return getattr(first, "_make", tuple)(pick(index, parts) for parts in zip(*options, strict=True))
    if is_dataclass(first) and not isinstance(first, type):
        return replace(first, **pick(index, [vars(each) for each in options]))
    return first if all(each is first for each in options) else np.choose(index, options)


def highest(values: Sequence[Real], tie: float = 0.0) -> Index:
    """Entry by entry, the index of the highest. Of two that differ by less than about `tie`, it is the first."""
    if tie:
        values = [value - tie * index for index, value in enumerate(values)]
    return np.argmax(np.broadcast_arrays(*values), axis=0) if len(values) > 1 else 0


def data_frame(blocks: Iterable[Mapping[str, object]]) -> "pd.DataFrame":
    """Blocks of columns, one under another. pandas takes longer to import than all the rest, so only this loads it."""
    import pandas as pd

    return pd.concat(map(pd.DataFrame, blocks), ignore_index=True)
