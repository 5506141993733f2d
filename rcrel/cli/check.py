"""Assess a case file or a schedule of beams."""

import gc
import multiprocessing
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import chain
from pathlib import Path

import pandas as pd

from rcrel.examples import EXAMPLES
from rcrel.figures import units
from rcrel.tables.schedule.reader import read_schedule
from rcrel.tables.schedule.results import PARTLY_CONFIRMED, RECORD, RESULT, assess_beams, grouped_notes, records
from rcrel_core.assessment.states import STATES
from rcrel_core.assessment.verdict import MOST_CONFIRMED
from rcrel_core.case_file import read_case
from rcrel_core.codes import CODES
from rcrel_core.errors import InputError
from rcrel_core.model.case import LONGEST_NAME, conversion_note, with_best_estimate
from rcrel_core.model.predictors import MODEL_NAMES

from . import streams

_FEWEST_SHARED = 5000  # beams
_BY_THE_CODE = (
    'This case has model "code", as every format-1 file has: β for shear and deflection follows the code\'s own '
    "formulas. Add --model best for the best estimate."
)


def configure(command: ArgumentParser) -> None:
    command.add_argument("file", type=Path, metavar="FILE", help="a case file (JSON) or a schedule (CSV, XLSX)")
    command.add_argument("--code", choices=CODES, help="assess every beam under this code, keeping its concrete")
    help = "what predicts shear and deflection in β (default: the case file's, or best)"
    command.add_argument("--model", choices=MODEL_NAMES, help=help)
    command.add_argument("--units", choices=units.SYSTEMS, help="of the results (default: the case file's, or metric)")
    streams.add_reading(command)
    help = "take an ETABS load case as permanent, imposed, snow or ignore"
    command.add_argument("--load-case", type=streams.pair, metavar="NAME=KIND", action="append", default=[], help=help)
    streams.add_format(command)


def run(options: Namespace) -> int:
    data = streams.read_file(options.file)
    opening = data[:64].translate(None, b"\x00\xef\xbb\xbf\xff\xfe").lstrip()
    is_case = options.file.suffix.lower() == ".json" or opening.startswith(b"{")
    results, status, system = (_case if is_case else _schedule)(data, options)
    with units.using(options.units or system):
        results = units.table(units.by_row(results, "unit", ["design_resistance", "design_action"]))
    streams.say(grouped_notes(results))
    if options.format == "json":
        streams.print_json(_nested(results))
    elif options.format == "csv":
        streams.print_table(results[[*RECORD, "section", "notes"]], "csv", each=_mapper(len(results) // len(STATES)))
    else:
        streams.print_table(results[[*RECORD, "section"] if (results.section != "").any() else list(RECORD)], "table")
    return status


def _case(data: bytes, options: Namespace) -> tuple[pd.DataFrame, int, str]:
    if any(streams.choices_of(options)):
        raise InputError("A case file has no columns, sheets or load cases: leave out the flags that choose them.")
    defaults = {"name": options.file.stem[:LONGEST_NAME]} | ({"code": options.code} if options.code else {})
    case = read_case(data, defaults=defaults, encoding=options.encoding)
    if options.model:
        case = with_best_estimate(case) if options.model == "best" else replace(case, model="code")
    elif case.model == "code":
        streams.say([_BY_THE_CODE])
    code = options.code or case.code
    with units.using(options.units or case.units):
        streams.say([units.sentence(conversion_note(float(case.beam.fck), case.code, code))])
    return records(case.under(code), case.name, [1], parts=options.format == "json"), 0, case.units


def _schedule(data: bytes, options: Namespace) -> tuple[pd.DataFrame, int, str]:
    schedule = read_schedule(data, code=options.code, encoding=options.encoding, choices=streams.choices_of(options))
    beams, status = schedule.beams, streams.report_reading(schedule.table)
    del schedule  # its cells take more memory than the results
    streams.say([PARTLY_CONFIRMED if len(beams) > MOST_CONFIRMED else ""])
    settings = replace(EXAMPLES["office"], model=options.model or "best")
    progress = streams.progress_bar if sys.stderr.isatty() else None
    return assess_beams(beams, settings, progress, options.format == "json", _mapper(len(beams))), status, "metric"


def _mapper(beams: int) -> Callable:
    """Two processes only on Linux, as elsewhere each further one loads its own 150 MB."""
    shared = sys.platform == "linux" and beams >= _FEWEST_SHARED and len(os.sched_getaffinity(0)) > 1
    return _on_two_cores if shared else map


def _on_two_cores(work: Callable, batches: Iterable) -> Iterator:
    gc.collect()
    gc.freeze()  # or collecting garbage would copy every page
    pool = ProcessPoolExecutor(2, multiprocessing.get_context("fork"))
    try:
        yield from pool.map(work, batches)
    finally:
        pool.shutdown(cancel_futures=True)
        gc.unfreeze()


def _nested(results: pd.DataFrame) -> Iterator[str]:
    """Four records a beam, each holding those of its parts, which follow it in `results`."""
    heads = streams.json_members(results.loc[results.part == "", ["id", "code", "limit_state"]])
    rows = zip(results.part, streams.json_members(results[[*RESULT, "notes"]]), strict=True)
    whole, parts = "", list[str]()
    for part, members in chain(rows, [("", "")]):
        if part:
            parts.append(f'"{part}": {{{members}}}')
            continue
        if whole:
            yield f'{next(heads)}, {whole}, "parts": {{{", ".join(parts)}}}'
        whole, parts = members, []
