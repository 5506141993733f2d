"""Rank the shear equations against tests."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from rcrel.studies.published import published_tests
from rcrel.studies.ranking import in_a_sentence, judge_equations, left_out_notes, ranking
from rcrel.tables.shear_tests import read_tests
from rcrel_core.errors import InputError

from .streams import add_format, add_reading, choices_of, json_records, print_table, read_file, report_reading, say


def configure(command: ArgumentParser) -> None:
    help = "a table of tests (default: the 49 published beams)"
    command.add_argument("file", type=Path, metavar="FILE", nargs="?", help=help)
    add_reading(command)
    add_format(command)


def run(options: Namespace) -> int:
    tests, status = published_tests(), 0
    if options.file:
        tests, table = read_tests(read_file(options.file), options.encoding, choices_of(options))
        status = report_reading(table)
        if tests.empty:
            raise InputError("No row of the file can be used: mend the rows listed above.")
    judged = judge_equations(tests)
    summary = ranking(judged)
    say([*left_out_notes(judged), in_a_sentence(summary)])
    if options.format == "json":
        beams = [
            {"id": id, "measured": vu, "predicted": {}, "beta": {}} for id, vu in zip(tests.id, tests.vu, strict=True)
        ]
        for row in json_records(judged):
            for key in ("predicted", "beta"):
                beams[row["row"]][key][row["equation"]] = row[key]
        print(json.dumps({"equations": list(json_records(summary)), "beams": beams}))
    else:
        print_table(summary, options.format)
    return status
