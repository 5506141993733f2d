"""Recompute the five published studies."""

from argparse import ArgumentParser, Namespace

from rcrel.studies import STUDIES, verification
from rcrel.studies.base import FAILED

from .streams import add_format, print_table, say


def configure(command: ArgumentParser) -> None:
    add_format(command)


def run(options: Namespace) -> int:
    table = verification()
    if options.format == "table":
        for number, study in STUDIES.items():
            print(f"\nStudy {number}: {study.title}\n{study.citation}\nStatus: {study.status}. {study.reason}\n")
            rows = table[table.study == number].drop(columns=["study", "study_status"])
            print_table(rows.rename(columns={"printed": study.reference.lower()}), "table", ".6g")
    else:
        print_table(table, options.format)
    failed = table[table.status == FAILED]
    say(f"Study {row.study} does not reproduce: {row.quantity}" for row in failed.itertuples())
    return int(len(failed) > 0)
