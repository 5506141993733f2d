"""How long a script waits for its first β, beside the libraries that the solver cannot do without."""

import subprocess
import sys
from functools import partial

from .measuring import row, side_by_side

_BEAM = "b=300, h=550, d=500, As=1257, Asv=100.5, sv=200, fck=30, fy=500, span=6, gk=18, qk=12"
SCRIPTS = {
    "`import rcrel_core`": "import rcrel_core",
    "`import rcrel`, and `assess` of one beam": f"import rcrel; rcrel.assess(rcrel.Beam({_BEAM}), 'ec2')",
}


def run() -> None:
    """Each in a new interpreter, start-up included."""
    scripts = ("import numpy, scipy.special", *SCRIPTS.values())
    works = (partial(subprocess.run, [sys.executable, "-c", script], check=True) for script in scripts)
    floor, *times = side_by_side(*works, repeats=21)
    for work, elapsed in zip(SCRIPTS, times, strict=True):
        measured = f"**{elapsed / floor:.2f} ×** ({elapsed * 1e3:.0f} ms; the two alone {floor * 1e3:.0f} ms)"
        row(work, measured, "≤ 1.5 × NumPy and scipy.special", elapsed <= 1.5 * floor)
