"""What releases 1.0 (commit b9b0b0d) and 1.1 (commit 3481237) offered keeps working. Anything may be added.

Each `record.json` is that release's own output and is never edited. A number that a later release corrects is listed in
the `corrections.json` beside it, under its reason.
"""

import json
from functools import cache
from urllib.parse import parse_qsl

import pytest

import rcrel_core
from rcrel.dashboard.shell.navigation import PAGES
from rcrel.dashboard.shell.share_link import linked_document
from rcrel.examples import EXAMPLES
from rcrel_core.case_file import from_document, to_document
from tests.releases import FIRST, FIXTURES, RUNS, SECOND, as_json, parameters, plain, printed

FOLDERS = {"1.0": FIRST, "1.1": SECOND}
RECORDS, CORRECTIONS = (
    {release: json.loads((folder / name).read_text(encoding="utf-8")) for release, folder in FOLDERS.items()}
    for name in ("record.json", "corrections.json")
)
SAVED = [FIXTURES / "format-1.json", *(link.with_suffix(".json") for link in sorted(SECOND.glob("*.link")))]


def each_of(topic):
    return [(release, name) for release, record in RECORDS.items() for name in record[topic]]


def corrected(recorded, changes):
    if not (isinstance(recorded, dict) and isinstance(changes, dict)):
        return changes
    return recorded | {name: corrected(recorded.get(name), change) for name, change in changes.items()}


def differences(found, recorded, place=""):
    """Where `found` lacks or contradicts what was recorded. It may hold further keys."""
    if isinstance(recorded, dict) and isinstance(found, dict):
        for name, part in recorded.items():
            yield from (
                differences(found[name], part, f"{place}/{name}") if name in found else [f"{place}/{name} is gone"]
            )
    elif isinstance(recorded, list) and isinstance(found, list) and len(found) == len(recorded):
        for index, pair in enumerate(zip(found, recorded, strict=True)):
            yield from differences(*pair, f"{place}/{index}")
    elif found != (pytest.approx(recorded, rel=1e-4, abs=0) if isinstance(recorded, float) else recorded):
        yield f"{place} is {found!r}, and was {recorded!r}"


@cache
def result_of(run):
    return plain(RUNS[run]())


def test_a_record_allows_additions_and_nothing_else():
    recorded = {"B1": {"beta": 4.0, "pf": 1e-20, "parts": {"span": {"beta": [4.0]}}}}
    wider = {"B1": {"beta": 4.0001, "new": 1, "pf": 1e-20, "parts": {"span": {"beta": [4.0]}, "new": {}}}, "B2": {}}
    assert list(differences(wider, recorded)) == []
    assert len(list(differences({"B1": {"beta": 4.001, "pf": 0.0, "parts": {}}}, recorded))) == 3


@pytest.mark.parametrize(("release", "name"), each_of("signatures"))
def test_a_call_written_for_a_release_still_binds(release, name):
    old, new = RECORDS[release]["signatures"][name], parameters(name)
    positional = [each for each in old if each[1] == "POSITIONAL_OR_KEYWORD"]
    assert name in rcrel_core.__all__
    assert new[: len(positional)] == positional
    assert [each for each in old if each not in new and (each[2] or each[:2] not in [one[:2] for one in new])] == []
    required = [each for each in new if not each[2] and not each[1].startswith("VAR_")]
    assert [each for each in required if each not in old] == [], "a new argument needs a default"


@pytest.mark.parametrize(("release", "name"), each_of("attributes"))
def test_public_attributes_stay(release, name):
    assert set(RECORDS[release]["attributes"][name]) <= set(dir(getattr(rcrel_core, name)))


@pytest.mark.parametrize(("release", "command"), each_of("flags"))
def test_commands_and_flags_stay(release, command):
    usage = printed(*command.split(), "--help")
    assert [word for word in RECORDS[release]["flags"][command] if word not in usage] == []


@pytest.mark.parametrize("release", RECORDS)
def test_page_addresses_stay(release):
    assert set(RECORDS[release]["pages"]) <= set(PAGES)


@pytest.mark.parametrize(("release", "run"), each_of("results"))
def test_results_stay(release, run):
    recorded = RECORDS[release]["results"][run]
    for correction in CORRECTIONS[release]:
        if run in correction["values"]:
            recorded = corrected(recorded, correction["values"][run])
    assert list(differences(result_of(run), recorded)) == []


@pytest.mark.parametrize("file", SAVED, ids=lambda file: file.stem)
def test_a_saved_case_and_its_links_open_whole(file):
    saved = json.loads(file.read_text(encoding="utf-8"))
    case = rcrel_core.load_case(file)
    assert list(differences(to_document(case), saved | {"format": to_document(case)["format"]})) == []
    for query in file.with_suffix(".link").read_text().split():
        assert from_document(linked_document(dict(parse_qsl(query)), EXAMPLES["office"])) == case


@pytest.mark.parametrize("release", RECORDS)
def test_columns_and_keys_stay_in_place(release):
    record, case = RECORDS[release], FIRST / "case.json"
    assert printed("check", case, "--format", "csv").startswith(record["csv heading"])
    for found, keys in (
        (as_json("check", case)[0], RECORDS["1.0"]["csv heading"].split(",")),
        (as_json("compare")["beams"][0], record["compare beam keys"]),
        (as_json("verify")[0], record["verify keys"]),
    ):
        assert list(found)[: len(keys)] == keys


@pytest.mark.parametrize("release", RECORDS)
def test_every_correction_gives_its_reason(release):
    assert [each for each in CORRECTIONS[release] if len(each["reason"].split()) < 5 or not each["values"]] == []
