"""The limit states, one a file. A file that defines `STATE` is found by itself."""

from importlib import import_module
from pkgutil import iter_modules

from ...errors import require_choice
from ...model.case import Case
from ...model.statistics import VARIABLES, declare
from ...model.targets import USUAL_SERVICE, USUAL_ULTIMATE, Target
from ..limit_state import LimitState, RandomState

_FOUND = (import_module(f"{__name__}.{module.name}").STATE for module in iter_modules(__path__))
STATES: dict[str, LimitState] = {state.name: state for state in sorted(_FOUND, key=lambda state: state.rank)}
RANDOM = {name: state for name, state in STATES.items() if isinstance(state, RandomState)}
STRENGTHS = {name: state for name, state in RANDOM.items() if not state.serviceability}


def _declare_variables() -> None:
    for state in RANDOM.values():
        for name, variable in state.own_variables.items():
            declare(name, variable)
    for state in RANDOM.values():
        if unknown := [name for name in state.variables if name not in VARIABLES]:
            raise ValueError(f"{state.name} has no statistics for {', '.join(unknown)}: add to its `own_variables`.")


_declare_variables()


def targets_of(case: Case) -> dict[str, Target]:
    """Every limit state's target: the case's own, or else the usual one."""
    for name in case.targets:
        require_choice(name, RANDOM, "targets", "A key of targets")
    usual = {name: USUAL_SERVICE if state.serviceability else USUAL_ULTIMATE for name, state in RANDOM.items()}
    return usual | dict(case.targets)
