"""Findings and errors for someone at a terminal: their flags, and the units that they chose."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from shlex import quote

from rcrel.figures.wording import InChosenUnits
from rcrel_core.messages import Message

FLAGS = {
    "other_tradition": 'a case file can choose it, with "uncertainty": "{key}" and that tradition\'s targets',
    "assign_column": "assign it (--column {quoted_pair})",
    "ignore_column": "ignore it (--ignore {quoted_heading})",
    "set_unit": "set the column's unit (--unit)",
    "code_missing": "add one, or choose a code for the whole table with --code",
    "load_case_unknown": "choose permanent, imposed, snow or ignore (--load-case NAME=KIND)",
    "no_load_cases": "leave out --load-case",
}


@dataclass(frozen=True)
class Terminal(InChosenUnits):
    names: Mapping[str, str] = field(default_factory=dict)  # the flag for each input that has one

    def name(self, key: str, opens_sentence: bool, again: bool) -> str:
        return self.names.get(key, key)

    def details(self, message: Message) -> dict[str, object]:
        details = super().details(message)
        if heading := details.get("heading"):  # so that the remedy can be pasted into a shell
            details |= {"quoted_heading": quote(str(heading)), "quoted_pair": quote(f"{heading}={details.get('key')}")}
        return details


TERMINAL = Terminal(FLAGS)
