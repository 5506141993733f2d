"""How safe is this reinforced concrete beam, and what changes that?

`import rcrel` gives a script every public name: those of the solver, `rcrel_core`, and `assess_schedule`.
The modules beneath are internal.

>>> import rcrel
>>> beam = rcrel.Beam(b=300, h=550, d=500, As=1257, Asv=100.5, sv=200, fck=30, fy=500, span=6, gk=18, qk=12)
>>> rcrel.assess(beam, "ec2")["flexure"].verdict
'meets target, passes code'
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rcrel_core import *  # noqa: F403
    from rcrel_core import __version__ as __version__


def __getattr__(name: str) -> object:
    """The solver is loaded when first asked for, so that the command can answer Ctrl-C while NumPy loads."""
    core = import_module("rcrel_core")
    if name not in (*core.__all__, "__all__", "__version__"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(core, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *import_module("rcrel_core").__all__})
