"""What the server does beside running pages."""

import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from threading import Timer

import streamlit as st
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route, WebSocketRoute

from rcrel.allocator import keep_freed_memory
from rcrel.figures.assets import PACKAGE, PLOTLY, asset, offline_head

from .live import frames
from .live.solver_lock import share_the_interpreter

# By their address under _rcrel/, which is relative to a page. No page asks another host for anything.
_SCRIPTS = {path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.js")}


def _file(request: Request) -> Response:
    name, checked_anew = request.path_params["name"], {"Cache-Control": "no-cache"}
    if name == "plotly.min.js":
        return FileResponse(PLOTLY, media_type="text/javascript")
    if name == "offline-head.html":
        return Response(offline_head(), media_type="text/plain", headers=checked_anew)
    if name in _SCRIPTS:
        return Response(asset(name), media_type="text/javascript", headers=checked_anew)
    return Response(status_code=404)


# Streamlit does not put the base path before an app's own routes, so they take any prefix.
ROUTES = [
    WebSocketRoute("/{prefix:path}_rcrel/frames", frames.serve),
    Route("/{prefix:path}_rcrel/{name:path}", _file),
]


@asynccontextmanager
async def starting_up(app: st.App) -> AsyncIterator[None]:
    """Streamlit opens no browser for an `st.App`."""
    keep_freed_memory()
    share_the_interpreter()
    if not st.get_option("server.headless"):
        host, port, path = (st.get_option(f"server.{name}") for name in ("address", "port", "baseUrlPath"))
        host = "localhost" if host in (None, "", "0.0.0.0", "::") else f"[{host}]" if ":" in host else host
        opener = Timer(0.3, webbrowser.open, [f"http://{host}:{port}/{path.strip('/')}"])
        opener.daemon = True
        opener.start()
    yield
