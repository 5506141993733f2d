"""The `rcrel` command."""

import argparse
import io
import sys
from concurrent.futures.process import BrokenProcessPool
from typing import Any, NoReturn

from rcrel_core import InputError, __version__
from rcrel_core.messages import printable

from . import calibrate, check, compare, design, life, serve, solve, verify
from .streams import discard, say
from .wording import TERMINAL

COMMANDS: dict[str, Any] = {
    "check": check,
    "design": design,
    "compare": compare,
    "calibrate": calibrate,
    "life": life,
    "solve": solve,
    "verify": verify,
}
REFUSED, UNFINISHED = 2, 3  # exit statuses; a command gives 0, or 1 if it left some rows out


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="rcrel", description="Reliability of reinforced concrete beams. With no command, opens the dashboard."
    )
    top.add_argument("--version", action="version", version=f"rcrel {__version__}")
    serve.configure(top)
    subparsers = top.add_subparsers(dest="command")
    for name, command in COMMANDS.items():
        command.configure(subparsers.add_parser(name, help=command.__doc__, description=command.__doc__))
    return top


def main(arguments: list[str] | None = None) -> int:
    sys.stderr = sys.stderr or io.StringIO()  # closed: `print` would send the messages into the results
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # β and ids must survive a Windows pipe
            stream.reconfigure(encoding="utf-8", errors="replace")
    options = parser().parse_args(arguments)
    command = COMMANDS.get(options.command, serve)
    try:
        if sys.stdout is None:
            raise OSError("standard output is closed")
        status = command.run(options)
        sys.stdout.flush()  # or a full disk would be met only on the way out
        return status
    except InputError as error:
        return _stop(getattr(command, "READER", TERMINAL).say(error.message), REFUSED)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        discard(sys.stdout)
        return 0
    except Exception as error:
        discard(sys.stdout)
        return _stop(f"The results are missing or cut short, because {_cause(error)}.", UNFINISHED)


def _cause(error: Exception) -> str:
    if isinstance(error, BrokenProcessPool | MemoryError):
        what = "a worker process was killed" if isinstance(error, BrokenProcessPool) else "the memory ran out"
        return f"{what}: run it again, or split the file if memory is short"
    if isinstance(error, OSError):
        return f"the system refused ({error.strerror or error}): check the disk and where the output goes"
    return f"of a fault in rcrel ({type(error).__name__}: {error!s:.200}): please report it, with the input"


def _stop(reason: str, status: int) -> int:
    try:
        say([f"rcrel: {reason}"])
    except OSError:  # the messages cannot be written either, so the status must tell
        discard(sys.stderr)
    return status
