"""The scripts and style sheets, which lie beside the Python that uses them. They are ES modules, with no build step."""

import json
from base64 import b64encode
from functools import cache
from importlib.resources import files
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
PLOTLY = Path(str(files("plotly") / "package_data" / "plotly.min.js"))
CHART_STYLES = ("figures/content.css", "figures/charts/chart.css")


@cache
def asset(path: str) -> str:
    """By its path in the package."""
    return (PACKAGE / path).read_text(encoding="utf-8")


def styles(*paths: str) -> str:
    return f"<style>{''.join(map(asset, paths))}</style>"


def offline_head() -> str:
    """All that a file needs to draw charts with no server. Its scripts can then import "charts/chart.js"."""

    def as_address(module: Path) -> str:
        # A module in a data: address has no folder, so it finds its neighbours by their names in the import map.
        source = module.read_text(encoding="utf-8").replace(' from "./', ' from "charts/')
        return "data:text/javascript;base64," + b64encode(source.encode()).decode()

    modules = {f"charts/{module.name}": as_address(module) for module in sorted(PACKAGE.glob("figures/charts/*.js"))}
    return (
        f'<link rel="icon" href="data:,">{styles(*CHART_STYLES)}<script>{PLOTLY.read_text(encoding="utf-8")}</script>'
        f'<script type="importmap">{json.dumps({"imports": modules})}</script>'
    )
