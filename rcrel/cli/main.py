"""The `rcrel` command."""

import argparse
import io
import os
import sys
from typing import Any

from rcrel_core import InputError, __version__

from . import calibrate, check, compare, life, serve, verify

COMMANDS: dict[str, Any] = {"check": check, "compare": compare, "calibrate": calibrate, "life": life, "verify": verify}


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="rcrel", description="Reliability of reinforced concrete beams. With no command, opens the dashboard."
    )
    top.add_argument("--version", action="version", version=f"rcrel {__version__}")
    serve.configure(top)
    subparsers = top.add_subparsers(dest="command")
    for name, command in COMMANDS.items():
        command.configure(subparsers.add_parser(name, help=command.__doc__, description=command.__doc__))
    return top


def main(arguments: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # β and ids must survive a Windows pipe
            stream.reconfigure(encoding="utf-8", errors="replace")
    options = parser().parse_args(arguments)
    try:
        return COMMANDS.get(options.command, serve).run(options)
    except InputError as error:
        print(f"rcrel: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
