"""Two ways to compute a thing only once."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_MOST_KEPT = 256  # results of each function: those of a few beams of six spans

if TYPE_CHECKING:
    from functools import cached_property as cached_property
else:

    class cached_property:
        """Python 3.11's own has one lock for all instances, so one visitor's slow beam would hold up everyone's."""

        def __init__(self, compute: Callable[[Any], Any]):
            self.compute, self.__doc__ = compute, compute.__doc__

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            return vars(instance).setdefault(self.compute.__name__, self.compute(instance))


def remembered(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Keeps the latest results by the values of their arguments, so callers must not change them.

    A batch is computed anew: its arrays can be changed, and are too large to keep.
    """
    cached: Callable[..., _Result] = lru_cache(_MOST_KEPT)(function)

    @wraps(function)
    def recall(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        return (cached if _is_hashable((arguments, *keywords.values())) else function)(*arguments, **keywords)

    return recall


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
