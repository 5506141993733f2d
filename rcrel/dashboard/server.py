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
from rcrel.figures.assets import asset, plotly_folder
from rcrel.figures.charts import chart_script, joined

from .live import frames

# Relative to a page. No page asks another host for anything.
_TEXTS = {
    "charts.js": chart_script,
    "live.js": lambda: joined("live.js", "offline.js"),
    "charts.css": lambda: asset("content.css") + asset("chart.css"),
}


async def _file(request: Request) -> Response:
    name = request.path_params["name"]
    if name == "plotly.min.js":
        return FileResponse(plotly_folder() / name, media_type="text/javascript")
    if name not in _TEXTS:
        return Response(status_code=404)
    kind = "text/css" if name.endswith(".css") else "text/javascript"
    return Response(_TEXTS[name](), media_type=kind, headers={"Cache-Control": "no-cache"})


# Streamlit does not put the base path before an app's own routes, so they take any prefix.
ROUTES = [
    WebSocketRoute("/{prefix:path}_rcrel/frames", frames.serve),
    Route("/{prefix:path}_rcrel/{name}", _file),
]


@asynccontextmanager
async def starting_up(app: st.App) -> AsyncIterator[None]:
    """Streamlit opens no browser for an `st.App`."""
    keep_freed_memory()
    if not st.get_option("server.headless"):
        host, port, path = (st.get_option(f"server.{name}") for name in ("address", "port", "baseUrlPath"))
        host = "localhost" if host in (None, "", "0.0.0.0", "::") else f"[{host}]" if ":" in host else host
        opener = Timer(0.3, webbrowser.open, [f"http://{host}:{port}/{path.strip('/')}"])
        opener.daemon = True
        opener.start()
    yield
