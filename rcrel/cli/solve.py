"""Solve a problem file: your own resistance and load effect, as formulas."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rcrel.equation.document import read_document
from rcrel.equation.equation import equation_of
from rcrel.equation.solution import Solution
from rcrel_core import FormResult, Result, SamplingResult
from rcrel_core.assessment.analysis import MEETS
from rcrel_core.errors import require_within
from rcrel_core.model.case import METHODS

from .streams import add_encoding, add_format, json_number, print_table, read_file, say

_SAMPLES = (100, 100_000_000)


def configure(command: ArgumentParser) -> None:
    command.add_argument("file", type=Path, metavar="FILE", help="a problem file (JSON)")
    command.add_argument("--method", choices=METHODS, help="default: the file's, or form")
    command.add_argument("--samples", type=int, metavar="N", help="for a method that samples")
    add_encoding(command)
    add_format(command)


def run(options: Namespace) -> int:
    document = read_document(read_file(options.file), options.encoding)
    method = options.method or document["method"]
    if options.samples is not None:
        low, high = _SAMPLES  # subset simulation holds all of a level in memory
        require_within(options.samples, (low, high // 100 if method == "subset_simulation" else high), "--samples", "")
    solution = Solution(equation_of(document), method, options.samples)
    say(solution.findings)
    record = _record(solution)
    if options.format == "json":
        print(json.dumps(record, ensure_ascii=False, allow_nan=False))
    else:
        _print(record, options.format)
    return int(not solution.result.converged)


def _record(solution: Solution) -> dict[str, Any]:
    result = solution.result
    record = {"name": solution.equation.document["name"], "method": solution.method, **_figures(result)}
    if isinstance(result, FormResult) and result.converged:
        record |= {"alpha": result.alpha, "design_point": result.design_point}
    check = None if solution.obstacle else {"method": solution.check_method, **_figures(solution.confirmation)}
    return record | {
        "check": check,
        "disputed": solution.disputed,
        "believed_beta": json_number(solution.believed),
        "target": solution.target,
        "verdict": solution.standing,
        "conclusive": solution.conclusive,
        "findings": [{"kind": each.kind, "text": str(each)} for each in solution.findings],
    }


def _figures(result: Result) -> dict[str, Any]:
    figures = {
        "beta": json_number(result.beta),
        "pf": json_number(result.pf if result.converged else np.nan),
        "converged": bool(result.converged),
    }
    if isinstance(result, SamplingResult):
        return figures | {"beta_interval": list(map(json_number, result.beta_interval)), "samples": result.samples}
    return figures


def _print(record: dict[str, Any], format: str) -> None:
    """The method's row and the check's. The verdict stands beside the one to believe."""
    rows = [{"role": "result", **record}, *([{"role": "check", **record["check"]}] if record["check"] else [])]
    believed, verdict = rows[record["disputed"]], record["verdict"]
    verdict += ", but not conclusive" if verdict == MEETS and not record["conclusive"] else ""
    for row in rows:
        row["beta_low"], row["beta_high"] = row.get("beta_interval", (None, None))
        row |= {"target": record["target"], "verdict": verdict if row is believed else ""}
    numbers = ["beta", "pf", "beta_low", "beta_high", "target"]
    table = pd.DataFrame(rows)[["role", "method", *numbers, "verdict"]].astype(dict.fromkeys(numbers, float))
    alpha, point = record.get("alpha", {}), record.get("design_point", {})
    if format == "csv":
        for name in alpha:
            table.loc[0, [f"alpha.{name}", f"design_point.{name}"]] = alpha[name], point[name]
    print_table(table, format, ".3f")
    if alpha and format == "table":
        print()
        columns = {
            "variable": list(alpha),
            "alpha": list(alpha.values()),
            "design_point": [point[name] for name in alpha],
        }
        print_table(pd.DataFrame(columns), format, ".5g")
