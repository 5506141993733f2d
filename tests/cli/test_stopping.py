"""However the command is stopped, it leaves no process, no traceback and no status that claims a result."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from rcrel.cli import check
from rcrel.cli.main import main
from tests.serving import ROOT
from tests.spreadsheets import csv, rows, xlsx

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="signals, /proc and /dev/full")
CASE = ROOT / "examples/office-beam.json"
ESCAPES = "\x1b[31m\x1b]0;x\x07\x9b2J"


def start(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "start_new_session": True} | options
    return subprocess.Popen([sys.executable, "-m", "rcrel", *map(str, arguments)], cwd=ROOT, text=True, **options)


@pytest.fixture
def long_run(tmp_path):
    """The command and its two workers, while they are busy."""
    if len(os.sched_getaffinity(0)) < 2:
        pytest.skip("one core has no workers")
    (tmp_path / "s.csv").write_bytes(csv(rows("", *({"id": n, "qk": n / 2000} for n in range(30_000)))))
    process = start("check", tmp_path / "s.csv", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    workers = []
    while len(workers) < 2 and process.poll() is None:
        time.sleep(0.02)
        workers = [pid for pid in map(int, filter(str.isdigit, os.listdir("/proc"))) if parent_of(pid) == process.pid]
    yield process, workers
    process.kill()


def parent_of(pid):
    try:
        return int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[1])
    except OSError:
        return None


@pytest.mark.parametrize("number", ["SIGTERM", "SIGKILL", "SIGINT"])
def test_a_signal_to_the_command_alone_ends_its_workers_too(long_run, number):
    process, _ = long_run
    process.send_signal(getattr(signal, number))
    out, err = process.communicate(timeout=20)  # returns only once nobody holds the pipes
    assert (process.returncode, out, "Traceback" in err) == (-getattr(signal, number), "", False)


def test_a_killed_worker(long_run):
    process, workers = long_run
    os.kill(workers[0], signal.SIGKILL)
    out, err = process.communicate(timeout=20)
    assert (process.returncode, out, "Traceback" in err) == (3, "", False)
    assert "a worker process was killed" in err


@pytest.mark.parametrize("arguments", [("check", CASE), ("compare", "--format", "json")])
def test_a_full_disk(arguments):
    with open("/dev/full", "w") as full:
        process = start(*arguments, stdout=full)
        err = process.communicate()[1]
    assert process.returncode == 3
    assert err.splitlines()[-1].startswith("rcrel: The results are missing or cut short")
    assert "No space left" in err


def test_results_are_still_written_when_nobody_reads_the_messages():
    process = start("check", ROOT / "tests/fixtures/release-1.0/case.json", "--format", "json")
    process.stderr.close()
    assert (len(json.load(process.stdout)), process.wait()) == (4, 0)


def test_a_fault_of_our_own_is_no_traceback(monkeypatch, capsys):
    monkeypatch.setattr(check, "records", lambda *_, **__: 1 / 0)
    assert main(["check", str(CASE)]) == 3
    assert "ZeroDivisionError" in capsys.readouterr().err


def case_with(**keys):
    return json.dumps(json.loads(CASE.read_text(encoding="utf-8")) | keys).encode()


@pytest.mark.parametrize(
    ("name", "content", "flags"),
    [
        ("key.json", case_with(**{ESCAPES: 1}), ()),
        ("twice.json", json.dumps({ESCAPES: 1, "x": 2}).replace('"x"', json.dumps(ESCAPES)).encode(), ()),
        ("target.json", case_with(targets={ESCAPES + "{}": 99}), ()),
        ("name.json", case_with(name=ESCAPES), ("--format", "csv")),
        ("id.csv", csv(rows("", {"id": ESCAPES, ESCAPES: "x"}, {"id": ESCAPES, "b": ESCAPES})), ()),
        ("sheet.xlsx", xlsx(**{"a\x9b2J": rows()}), ("--sheet", "b")),
        ("flag.csv", csv(rows()), (ESCAPES,)),
        (ESCAPES, None, ()),
    ],
    ids=range(8),
)
def test_no_control_character_reaches_the_terminal(name, content, flags, tmp_path, capsys):
    if content:
        (tmp_path / name).write_bytes(content)
    try:
        status = main(["check", str(tmp_path / name), *flags])
    except SystemExit as stop:
        status = stop.code
    printed = "".join(capsys.readouterr())
    assert status in (0, 1, 2)
    assert printed
    assert printed.replace("\n", "").isprintable()


def test_closed_streams():
    def closing(descriptor):
        arguments = ("check", ROOT / "examples/schedule.csv", "--format", "csv")
        process = start(*arguments, preexec_fn=lambda: os.close(descriptor))
        return *process.communicate(), process.returncode

    assert closing(2)[0].startswith("id,code,")
    _, err, status = closing(1)
    assert (status, "standard output is closed" in err) == (3, True)
