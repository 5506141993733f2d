"""Imports point one way, the public surface is what was released, and the manual's examples run."""

import ast
import doctest
import inspect
import re
import subprocess
import sys
import warnings
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

import rcrel
import rcrel_core
from tests.serving import ROOT

# Each place imports only from itself and those before it.
CORE = "caching numeric us_units messages errors encoding reliability mechanics codes model assessment explore"
CORE += " case_file __init__"
REST = "__init__ allocator bars examples tables equation figures studies dashboard cli __main__"
ORDER = [*(f"rcrel_core.{name}" for name in CORE.split()), *(f"rcrel.{name}" for name in REST.split())]
THE_ARROW_UP = "rcrel.tables.schedule.scripting.assess_schedule"  # released as rcrel_core.assess_schedule
UNKNOWN_TO = {
    "rcrel_core": ("streamlit", "plotly", "openpyxl"),
    "rcrel_core/mechanics": ("rcrel_core.reliability",),
    "rcrel_core/codes": ("rcrel_core.reliability",),
    "rcrel": ("streamlit.web", "streamlit.runtime", "streamlit.components.v1"),
    **{f"rcrel/{folder}": ("streamlit",) for folder in ("tables", "figures", "studies", "cli")},
}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def imports(path):
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def place(name):
    """A name that is no folder or file of its package comes from the package's `__init__`."""
    package, part = [*name.split("."), ""][:2]
    return ORDER.index(f"{package}.{part}" if f"{package}.{part}" in ORDER else f"{package}.__init__")


def test_every_folder_and_loose_file_has_its_place():
    found = {f"{path.parent.name}.{path.stem}" for path in ROOT.glob("rcrel*/*") if path.name != "__pycache__"}
    assert found == set(ORDER)


def test_imports_follow_the_order():
    for path in ROOT.glob("rcrel*/**/*.py"):
        own = place(".".join(path.relative_to(ROOT).with_suffix("").parts))
        upward = {name for name in imports(path) if name.startswith("rcrel") and place(name) > own}
        assert upward == ({THE_ARROW_UP} if path == ROOT / "rcrel_core/__init__.py" else set()), path


@pytest.mark.parametrize("folder", UNKNOWN_TO)
def test_what_a_folder_must_not_know(folder):
    names = (name for path in (ROOT / folder).rglob("*.py") for name in imports(path))
    assert [name for name in names if name.startswith(UNKNOWN_TO[folder])] == []


def test_the_scripts_import_in_no_circle():
    def imported(script):
        paths = re.findall(r'^import .* from "(\..*)";', script.read_text(encoding="utf-8"), re.MULTILINE)
        return {(script.parent / path).resolve() for path in paths}

    graph = {script: imported(script) for script in ROOT.glob("rcrel/**/*.js")}
    assert set(TopologicalSorter(graph).static_order()) == set(graph)  # it raises on a circle
    assert sum(map(len, graph.values())) > 15


def test_every_package_that_is_imported_is_declared():
    declared = set(re.findall(r"^\w+", (ROOT / "requirements.txt").read_text(), re.MULTILINE))
    used = {name.partition(".")[0] for path in ROOT.glob("rcrel*/**/*.py") for name in imports(path)}
    used.add("plotly")  # its script is served, and the package itself is too slow to import
    assert used - sys.stdlib_module_names - {"rcrel", "rcrel_core"} == declared


def test_every_page_is_a_short_script():
    assert max(len(page.read_text(encoding="utf-8").splitlines()) for page in ROOT.glob("pages/*.py")) < 10


def test_every_public_name_exists():
    assert rcrel.__all__ == rcrel_core.__all__
    for name in (*rcrel.__all__, "__version__"):
        assert getattr(rcrel, name) is getattr(rcrel_core, name)
    assert set(rcrel.__all__) <= set(dir(rcrel)) & set(dir(rcrel_core))


@pytest.mark.parametrize("package", ["rcrel_core", "rcrel"])
def test_assessing_a_beam_loads_only_numpy_and_scipy_special(package):
    script = f"""
import sys, numpy, scipy.special
before = set(sys.modules)
from {package} import Beam, assess
beam = Beam(b=300, h=550, d=500, As=1257, Asv=100, sv=200, fck=30, fy=500, span=6, gk=18, qk=12, sk=2)
for method in ("form", "sorm", "monte_carlo"):
    assess(beam, "ec2", method=method, correlation=[["fy", "fyv", 0.5]], evidence={{"cores": [31, 35, 33]}})
own = sys.stdlib_module_names | {{"rcrel", "rcrel_core", "numpy"}}
print([name for name in set(sys.modules) - before if name.split(".")[0] not in own and "cython" not in name])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert (done.stdout, done.stderr) == ("[]\n", "")


@pytest.mark.parametrize("name", rcrel_core.__all__)
def test_every_public_name_explains_its_arguments_and_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    thing = getattr(rcrel, name)
    explained = set(re.findall(r"\w+", " ".join(re.findall(r"^    ([\w, ]+):", inspect.getdoc(thing), re.MULTILINE))))
    inherited = {"beta", "pf", "converged"} if name.endswith("Result") else set()
    assert set(inspect.signature(thing).parameters) - explained - inherited == set()
    with warnings.catch_warnings(action="ignore"):
        outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(thing.__doc__, {}, name, None, 0))
    assert outcome.attempted > 1
    assert outcome.failed == 0


@pytest.mark.parametrize("page", ["python.md", "findings.md", "design.md"])
def test_the_python_examples_in_the_manual_run(page):
    # Holds the manual to the code. Its FORM values, with and without correlation, are also those of OpenTURNS.
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "manual", None, 0))
    assert outcome.attempted > 5
    assert outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_in_the_manual_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
