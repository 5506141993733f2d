"""Find the partial factors that bring a family of beams nearest to a target β."""

import json
from argparse import ArgumentParser, ArgumentTypeError, Namespace

import numpy as np
import pandas as pd

from rcrel_core.codes import CODES, COMBINATIONS
from rcrel_core.codes.base import USUAL_COMBINATION
from rcrel_core.errors import require_within
from rcrel_core.explore.calibration import LOAD_FACTORS, calibrate
from rcrel_core.explore.family import LIMIT_STATES, LOADS, USUAL_SHARES, WEIGHTS
from rcrel_core.model.fields import FACTORS
from rcrel_core.model.predictors import MODEL_NAMES
from rcrel_core.model.statistics import UNCERTAINTIES

from .streams import add_format, json_records, pair, print_table, say
from .wording import FLAGS, Terminal

READER = Terminal(
    FLAGS | {"other_tradition": "add --uncertainty {key}, and give that tradition's --target"},
    {name: f"--{name}" for name in ("target", "free", "shares", "weights", "combination")},
)


def _factor(text: str) -> tuple[str, float]:
    name, value = pair(text)
    try:
        return name, float(value)
    except ValueError:
        raise ArgumentTypeError(f"{name} is {value!r}: give a number") from None


def configure(command: ArgumentParser) -> None:
    add, usual = command.add_argument, " (default: %(default)s)"
    add("--code", required=True, choices=CODES)
    add("--target", type=float, metavar="BETA", help="over 50 years (default: 3.8)")
    add("--limit-state", choices=LIMIT_STATES, default="flexure", help=usual)
    add("--load", choices=LOADS, default="imposed", help="the variable load" + usual)
    help = f"the factors to find, of {', '.join(FACTORS)} (default: {' '.join(LOAD_FACTORS)})"
    add("--free", nargs="+", default=LOAD_FACTORS, metavar="FACTOR", help=help)
    add("--hold", type=_factor, action="append", default=[], metavar="FACTOR=VALUE", help="set another factor")
    ends, help = (USUAL_SHARES[0], USUAL_SHARES[-1]), "the variable load's share of the total (default: 0.1 0.7)"
    add("--shares", nargs=2, type=float, default=ends, metavar=("FROM", "TO"), help=help)
    add("--weights", choices=WEIGHTS, default="equal", help="which shares count most" + usual)
    add("--combination", choices=COMBINATIONS, default=USUAL_COMBINATION, help="where the code has a choice" + usual)
    add("--uncertainty", choices=UNCERTAINTIES, default="eurocode", help="the statistics" + usual)
    add("--model", choices=MODEL_NAMES, default="best", help="what predicts shear" + usual)
    add_format(command)


def run(options: Namespace) -> int:
    for share in options.shares:
        require_within(share, (0, 1), "", "shares")
    same = ("limit_state", "load", "free", "weights", "combination", "uncertainty", "model")
    found = calibrate(
        options.code,
        options.target,
        shares=np.linspace(min(options.shares), max(options.shares), len(USUAL_SHARES)).tolist(),
        factors=dict(options.hold),
        **{name: getattr(options, name) for name in same},
    )
    job = f"{len(found.situations)} beams in {options.limit_state} under {options.load} load"
    say([f"{job}, target β {found.target:g}. The factors change the steel by {found.steel - 1:+.1%}."])
    say(map(READER.say, found.findings))
    if options.format == "json":
        before, after = json_records(pd.DataFrame([found.before, found.after]))
        print(json.dumps({"factors": found.factors, "before": before, "after": after}))
    else:
        columns = {"before": found.printed | found.before, "after": found.printed | found.factors | found.after}
        print_table(pd.DataFrame(columns).rename_axis("quantity").reset_index(), options.format)
    return 0
