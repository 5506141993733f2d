"""Find the three beams of least carbon, or cost, that pass the code and meet every target."""

import json
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from rcrel.figures import units
from rcrel_core.case_file import case_text, read_case, to_document
from rcrel_core.errors import InputError
from rcrel_core.explore.design import design
from rcrel_core.explore.design.brief import BOUNDED, OBJECTIVES, SIZES
from rcrel_core.explore.design.result import Design, Designs
from rcrel_core.explore.design.takeoff import MIXES
from rcrel_core.messages import Message
from rcrel_core.us_units import INCH, KSI

from .streams import add_encoding, add_format, json_number, pair, print_table, progress_bar, read_file, say, write_file
from .wording import FLAGS, Terminal

READER = Terminal(
    FLAGS
    | {
        "rates_missing": "give --rate concrete=… a m³, --rate steel=… a kg and --rate formwork=… a m²; any may be 0",
        "one_rate_for_concrete": "give one for each, as in --rate concrete=25:110,40:130, or lock the grade",
    },
    {"cover": "--cover"},
)
_SUFFIXES = {"": 1.0, "mm": 1.0, "mpa": 1.0, "in": INCH, "ksi": KSI, "psi": KSI / 1000}


def _number(text: str) -> float:
    digits, suffix = re.fullmatch(r"(.*?)\s*([a-z]*)", text.strip().lower(), re.DOTALL).groups()  # type: ignore[union-attr]
    try:
        return round(float(digits) * _SUFFIXES[suffix], 9)
    except (ValueError, KeyError):
        raise ArgumentTypeError(f"{text!r} is no number: give one in mm or MPa, or with in or psi after it") from None


def _bound(text: str) -> tuple[str, object]:
    name, value = pair(text)
    if ":" not in value:
        return name, _number(value)
    return name, tuple(_number(end) if end.strip() else None for end in value.split(":"))


def _price(text: str) -> tuple[str, object]:
    """A number, a mix's name, or a table such as 25:110,40:130."""
    name, value = pair(text)
    if ":" in value:
        rows = (row.partition(":") for row in value.split(","))
        return name, {_number(grade): _number(own) for grade, _, own in rows}
    return name, value if value[:1].isalpha() else _number(value)


def configure(command: ArgumentParser) -> None:
    add, many = command.add_argument, dict[str, Any](action="append", default=[])
    add("case", type=Path, metavar="CASE", help="a case file (JSON)")
    help = "which of these may change, or none; bars and stirrups always do (default: %(default)s)"
    add("--vary", default=",".join(SIZES), metavar="NAMES", help=help)
    add("--objective", choices=OBJECTIVES, default="carbon", help="what to have least of (default: %(default)s)")
    help = f"for any of {', '.join(BOUNDED)}: such as h=:500, fck=25:35, or b=12in to lock it"
    add("--bound", type=_bound, metavar="NAME=LEAST:MOST", help=help, **many)
    add("--cover", type=_number, metavar="MM", help="to the stirrups (default: 30, or 1.5in under ACI 318)")
    help = f"kg CO₂e a kg, such as steel=0.76; concrete may also be one of {', '.join(MIXES)}"
    add("--carbon", type=_price, metavar="MATERIAL=FACTOR", help=help, **many)
    help = "of concrete a m³, steel a kg and formwork a m²; concrete's may be by grade, as in 25:110,40:130"
    add("--rate", type=_price, metavar="MATERIAL=PRICE", help=help, **many)
    add("--save", type=Path, metavar="FILE", help="write the best design as a case file")
    add_encoding(command)
    add_format(command)


def run(options: Namespace) -> int:
    case = read_case(read_file(options.case), encoding=options.encoding)
    units.choose(case.units)
    try:
        found = design(
            case,
            vary=() if options.vary == "none" else options.vary,
            objective=options.objective,
            bounds=_once(options.bound, "--bound"),
            cover=options.cover,
            carbon=_once(options.carbon, "--carbon"),
            rates=_once(options.rate, "--rate") or None,
            progress=progress_bar if sys.stderr.isatty() else None,
        )
        say(map(READER.say, found.findings))
        _print(found, options.format)
    except InputError as error:  # said here, while the case's units hold
        raise InputError(READER.say(error.message)) from None
    finally:
        units.choose(None)
    if options.save and found.designs:
        write_file(options.save, case_text(found.designs[0].case).encode())
    return int(not found.designs)


def _once(pairs: list[tuple[str, Any]], flag: str) -> dict[str, Any]:
    if len(given := dict(pairs)) < len(pairs):
        raise InputError(Message("given_twice", "{flag} gives one name twice", {"flag": flag}, "give each once"))
    return given


def _print(found: Designs, format: str) -> None:
    if format == "json":
        findings = [{"kind": each.kind, "text": READER.say(each)} for each in found.findings]
        designs = list(map(_record, found.designs))
        print(json.dumps({"present": _record(found.present), "designs": designs, "findings": findings}))
        return
    names = ["present", *map(str, range(1, len(found.designs) + 1))]
    beams = (found.present, *found.designs)
    places = dict.fromkeys(place for beam in (*found.designs, found.present) for place in beam.bars)
    table = pd.DataFrame(_row(name, beam, places) for name, beam in zip(names, beams, strict=True))
    if format == "table":  # a column for each beam, since the bars are long
        cells = table.set_index("design").map(lambda cell: f"{cell:.4g}" if isinstance(cell, float) else cell)
        limits = cells.pop("limits")
        print_table(cells.T.replace("nan", None).rename_axis("").reset_index(), format)
        print(*(f"\nDesign {name} is limited by {text}." for name, text in limits.items() if text), sep="")
    else:
        print_table(table, format)


def _record(beam: Design) -> dict[str, object]:
    def known(values: dict[str, float]) -> dict[str, float | None]:
        return {name: json_number(value) for name, value in values.items()}

    return {
        "beam": to_document(beam.case)["beam"],
        "bars": beam.bars,
        "carbon": beam.carbon,
        "cost": beam.cost,
        "beta": known(beam.beta),
        "utilisation": known(beam.utilisation),
        "passes": beam.passes,
        "limits": list(map(READER.say, beam.limits)),
    }


def _row(name: str, beam: Design, places: Iterable[str]) -> dict[str, object]:
    """In the case's units, which stand in the headings."""
    measures = {size: (getattr(beam.beam, size), "MPa" if size == "fck" else "mm") for size in ("b", "h", "d", "fck")}
    measures |= {"carbon": (beam.carbon, "kg CO₂e/m")} | ({} if beam.cost is None else {"cost": (beam.cost, "per m")})
    return {
        "design": name,
        **{
            f"{key} ({units.unit(unit).name})": units.unit(unit).shown(value) for key, (value, unit) in measures.items()
        },
        **{place: beam.bars.get(place) for place in places},
        **{f"beta {state}": value for state, value in beam.beta.items()},
        **{f"utilisation {state}": value for state, value in beam.utilisation.items()},
        "passes": "yes" if beam.passes else "no",
        "limits": "; ".join(map(READER.say, beam.limits)),
    }
