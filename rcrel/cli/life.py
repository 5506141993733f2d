"""Print a case's β for each of the next 100 years, with its evidence and exposure."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from rcrel.figures import existing, units
from rcrel_core.case_file import read_case
from rcrel_core.explore.life import LEFT_OUT, life_of, life_table, strength_analyses

from .streams import add_encoding, add_format, print_table, read_file, say
from .wording import TERMINAL


def configure(command: ArgumentParser) -> None:
    command.add_argument("case", type=Path, metavar="CASE", help="a case file (JSON)")
    command.add_argument("--units", choices=units.SYSTEMS, help="of the messages (default: the case file's)")
    add_encoding(command)
    add_format(command)


def run(options: Namespace) -> int:
    case = read_case(read_file(options.case), encoding=options.encoding)
    analyses = strength_analyses(case)
    lives = {name: life_of(analysis) for name, analysis in analyses.items()}
    with units.using(options.units or case.units):
        say([*existing.warnings(case, analyses, TERMINAL), *existing.life_sentences(case, lives)])
    say([LEFT_OUT if case.exposure else "The case has no exposure, so nothing corrodes."])
    print_table(life_table(lives), options.format, ".3f")
    return 0
