"""Open the dashboard."""

import os
import socket
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress

from rcrel.dashboard.shell.site import SITE
from rcrel_core.errors import InputError


def configure(command: ArgumentParser) -> None:
    help = "port of the dashboard (default: 8501, or the next free one)"
    command.add_argument("--port", type=int, metavar="N", help=help)
    help = "address to listen on (default: this computer only)"
    command.add_argument("--host", default="127.0.0.1", metavar="H", help=help)
    command.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(options: Namespace) -> int:
    """Becomes `streamlit run`: unlike `st.App.run`, that reads the STREAMLIT_ variables and the shipped settings."""
    host, port = options.host, options.port
    _require_free(host, port)
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(SITE / "app.py"), f"--server.address={host}"]
    command.append(f"--server.headless={str(options.no_browser).lower()}")
    if port:
        command.append(f"--server.port={port}")
    if host in ("0.0.0.0", "::"):  # without a name to print, Streamlit asks a web service for this machine's address
        command.append("--browser.serverAddress=localhost")
    if os.name == "posix":
        os.execv(sys.executable, command)
    with suppress(KeyboardInterrupt):
        return subprocess.call(command)
    return 0


def _require_free(host: str, port: int | None) -> None:
    if port is not None and not 0 < port < 65536:
        raise InputError(f"--port is {port}: give a number from 1 to 65535.")
    try:
        socket.create_server((host, port or 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        address = f"{host}:{port}" if port else host
        raise InputError(f"Cannot listen on {address} ({error.strerror}): choose another --host or --port.") from None
