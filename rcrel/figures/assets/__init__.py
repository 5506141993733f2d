"""The style sheets and the chart script."""

from functools import cache
from importlib.resources import files
from pathlib import Path


@cache
def asset(name: str) -> str:
    return (files(__name__) / name).read_text(encoding="utf-8")


def plotly_folder() -> Path:
    return Path(str(files("plotly") / "package_data"))
