"""What a release offers, as plain data. `python -m tests.releases 1.2` records it, once, on that release's commit."""

import contextlib
import dataclasses
import inspect
import io
import json
import re
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import rcrel_core as api
from rcrel.cli.main import COMMANDS, main
from rcrel.dashboard.shell.navigation import PAGES

FIXTURES = Path(__file__).parent / "fixtures"
FIRST, SECOND = FIXTURES / "release-1.0", FIXTURES / "release-1.1"
OFFICE = api.Beam(b=300, h=550, d=500, As=1257, Asv=100.5, sv=200, fck=30, fy=500, span=6, gk=18, qk=12)
STRENGTHS = ["flexure", "shear"]  # of the releases; rows are picked by their place among these
R_AND_S = api.Problem({"R": api.Lognormal(300, cov=0.1), "S": api.Gumbel(150, std=30)}, lambda R, S: (R, S))


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.suppress(SystemExit):
        assert main(list(map(str, arguments))) == 0
    return output.getvalue()


def as_json(*arguments):
    return json.loads(printed(*arguments, "--format", "json"))


def checked(*arguments):
    return {f"{record['id']}, {record['limit_state']}": record for record in as_json("check", *arguments)}


def plain(value):
    """As JSON holds it. A sentence may be reworded, so notes are recorded only as being there."""
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("list")
    if isinstance(value, dict):
        noted = {"notes": True} if any(np.ravel(value.get("notes", []))) else {}
        return {name: plain(part) for name, part in value.items() if name != "notes"} | noted
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(part) for part in value]
    if isinstance(value, float):
        return float(f"{value:.7g}") if np.isfinite(value) else None
    return value


def schedule_in_python():
    with warnings.catch_warnings(action="ignore"):
        table = api.assess_schedule(SECOND / "schedule.csv", code="bs8110", parts=True, uncertainty="jcss")
    rows = {f"{row['id']}, {row['limit_state']}, {row['part']}": row for row in table.to_dict("records")}
    return {"attrs": dict.fromkeys(table.attrs, "kept"), "rows": {name: rows[name] for name in rows if name < "C"}}


def calibration_in_python():
    found = api.calibrate("aci318", 3.0, limit_state="shear", free=["phi_shear"], uncertainty="us", shares=[0.2, 0.6])
    return dataclasses.replace(found, situations=found.situations.iloc[::40])


# Each gives results that a record may hold. They are added to, and never changed.
RUNS = {
    "case": lambda: checked(FIRST / "case.json"),
    "case under IS 456": lambda: checked(FIRST / "case.json", "--code", "is456", "--encoding", "utf-8"),
    "saved case": lambda: checked(FIXTURES / "format-1.json"),
    "schedule": lambda: checked(FIRST / "schedule.csv"),
    "compare": lambda: {row["id"]: row for row in as_json("compare")["equations"]},
    "continuous.json": lambda: checked(SECOND / "continuous.json"),
    "existing.json": lambda: checked(SECOND / "existing.json"),
    "given.json": lambda: checked(SECOND / "given.json"),
    "flags of a case": lambda: checked(SECOND / "given.json", "--model", "best", "--code", "ts500", "--units", "us"),
    "schedule of whole spans": lambda: checked(SECOND / "schedule.csv"),
    "corrected schedule": lambda: checked(
        *(SECOND / "corrected.csv", "--code", "ec2", "--encoding", "cp1254", "--ignore", "Wind"),
        *("--column", "Weite=span", "--unit", "Weite=cm", "--column", "Tank load=+gk"),
    ),
    "ETABS": lambda: checked(SECOND / "etabs.xlsx", "--code", "ec2"),
    "own shear tests": lambda: as_json("compare", SECOND / "shear-tests.csv")["beams"],
    "calibrate": lambda: as_json("calibrate", "--code", "ec2", "--load", "snow", "--combination", "6.10ab"),
    **{
        f"wind under {code}": lambda code=code: as_json("calibrate", "--code", code, "--load", "wind")
        for code in ("is456", "bs8110", "ec2", "aci318", "ts500")
    },
    "life": lambda: [row for row in as_json("life", SECOND / "existing.json") if row["limit_state"] in STRENGTHS][
        9::30
    ],
    "verify": lambda: {f"{row['study']}, {row['quantity']}": row for row in as_json("verify")[::25]},
    "assess": lambda: api.assess(OFFICE, "ec2"),
    "assess a batch": lambda: api.assess(
        dataclasses.replace(OFFICE, span=np.array([5.0, 7.0])), "is456", method="sorm"
    ),
    "assess_case": lambda: api.assess_case(api.load_case(SECOND / "continuous.json"), confirm=False)["flexure"],
    "assess_schedule": schedule_in_python,
    "beta_curves": lambda: api.beta_curves(api.Case(OFFICE, "ec2"), "shear", {"sv": [150, 250], "qk": [6]}),
    "calibrate in Python": calibration_in_python,
    "life_curves": lambda: api.life_curves(api.Case(OFFICE, "ec2")).query(f"limit_state in {STRENGTHS}").iloc[9::40],
    "solvers": lambda: {
        "fosm": api.fosm(R_AND_S),
        "form": api.form(R_AND_S, near=api.form(R_AND_S, starts=[{"R": -3}])),
        "sorm": api.sorm(R_AND_S),
        "monte_carlo": api.monte_carlo(R_AND_S, samples=50_000, seed=1),
        "importance_sampling": api.importance_sampling(R_AND_S, around=api.form(R_AND_S), where=True),
        "subset_simulation": api.subset_simulation(R_AND_S, samples=2000),
    },
}


def parameters(name):
    found = inspect.signature(getattr(api, name)).parameters.values()
    return [[each.name, each.kind.name, "" if each.default is each.empty else repr(each.default)] for each in found]


def record():
    def flags(command):
        usage = printed(*command.split(), "--help")
        choices = (choice for listed in re.findall(r"\{(.*?)\}", usage) for choice in listed.split(","))
        return sorted({*re.findall(r"(?<!\S)--[a-z-]+[a-z]", usage), *choices})

    def own_attributes(name):
        return [each for each in dir(getattr(api, name)) if not each.startswith("_") and not hasattr(ValueError, each)]

    return {
        "signatures": {name: parameters(name) for name in api.__all__},
        "attributes": {name: found for name in api.__all__ if (found := own_attributes(name))},
        "flags": {command: flags(command) for command in ("", *COMMANDS)},
        "pages": list(PAGES),
        "csv heading": printed("check", FIRST / "case.json", "--format", "csv").splitlines()[0],
        "compare beam keys": list(as_json("compare")["beams"][0]),
        "verify keys": list(as_json("verify")[0]),
        "results": {name: plain(run()) for name, run in RUNS.items()},
    }


def laid_out(value, depth=0):
    """A line for each signature or result."""
    if not isinstance(value, dict) or depth == 3 or not value:
        return json.dumps(value, ensure_ascii=False)
    lines = (f"{' ' * (depth + 1)}{laid_out(name)}: {laid_out(part, depth + 1)}" for name, part in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{' ' * depth}}}"


if __name__ == "__main__":
    text = laid_out(record())
    with (FIXTURES / f"release-{sys.argv[1]}" / "record.json").open("x", encoding="utf-8") as file:
        print(text, file=file)
