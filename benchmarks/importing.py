"""How long a script waits for its first β, beside the libraries that the solver cannot do without."""

import os
import subprocess
import sys
import tempfile
from functools import partial

from .measuring import row, side_by_side

_BEAM = "b=300, h=550, d=500, As=1257, Asv=100.5, sv=200, fck=30, fy=500, span=6, gk=18, qk=12"
_FLOOR = "import numpy, scipy.special"
SCRIPTS = {
    "`import rcrel_core`": "import rcrel_core",
    "`import rcrel`, and `assess` of one beam": f"import rcrel; rcrel.assess(rcrel.Beam({_BEAM}), 'ec2')",
}


def _start(script: str, cache: str, *, write: bool = False) -> None:
    """In a new interpreter, with the bytecode in `cache` and no other."""
    environment = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": "" if write else "1"}
    subprocess.run([sys.executable, "-c", script], env=environment, check=True)


def run() -> None:
    """As pip installs it, and with rcrel alone compiled at every start, as in a read-only checkout."""
    with tempfile.TemporaryDirectory() as installed, tempfile.TemporaryDirectory() as read_only:
        _start(_FLOOR, read_only, write=True)
        for work, script in SCRIPTS.items():
            _start(script, installed, write=True)
            starts = ((_FLOOR, installed), (script, installed), (script, read_only))
            floor, cached, compiled = side_by_side(*(partial(_start, *each) for each in starts), repeats=21)
            measured = f"**{cached / floor:.2f} ×** ({cached * 1e3:.0f} ms); {compiled / floor:.2f} × with no bytecode"
            row(work, measured, "≤ 1.5 × NumPy and scipy.special", cached <= 1.5 * floor)
