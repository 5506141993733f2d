"""The two recipes of docs/architecture.md, followed to the letter in a copy of the project."""

import re
import shutil
import subprocess
import sys

from rcrel_core.codes import CODES
from tests.serving import ROOT

PAGE = 'from rcrel.dashboard.views.limit_state.page import limit_state_page\n\nlimit_state_page("{}")\n'
# The three lines that a new input takes: in each file, the line that it follows.
NEW_INPUT = {
    "model/beam.py": ("    age_at_loading: Real | None = None\n", "    lb: Real | None = None\n"),
    "model/fields.py": (
        "FIELDS = {\n",
        '    "lb": Field("Anchorage length", "l_b", "mm", (9, 900), (99, 800, 5), ""),\n',
    ),
    "mechanics/member.py": ("    fyv: Real = np.nan\n", "    lb: Real = np.nan\n"),
}


def test_a_limit_state_and_a_code_need_only_their_own_files(tmp_path):
    for folder in ("rcrel_core", "rcrel", "pages", "tests"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    shutil.copy(ROOT / "tests/recipes/toy_code.py", tmp_path / "rcrel_core/codes")
    for number, name in enumerate(("crack_width", "anchorage"), start=10):
        shutil.copy(ROOT / f"tests/recipes/{name}.py", tmp_path / "rcrel_core/assessment/states")
        (tmp_path / f"pages/{number}_{name}.py").write_text(PAGE.format(name))
    for name, (before, line) in NEW_INPUT.items():
        path = tmp_path / "rcrel_core" / name
        path.write_text(path.read_text(encoding="utf-8").replace(before, before + line), encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "tests/recipes/with_the_toys.py", "tests/test_releases.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-6000:]


def test_no_code_is_named_outside_its_folder():
    """But in docstrings, and where an example or a paper says which code it is to."""
    ids, allowed = "|".join(CODES), ("rcrel_core/codes", "rcrel/studies", "rcrel/examples.py")
    for path in ROOT.glob("rcrel*/**/*.py"):
        if not path.relative_to(ROOT).as_posix().startswith(allowed):
            source = re.sub(r'(?s)""".*?"""', "", path.read_text(encoding="utf-8"))
            assert re.findall(f"[\"'](?:{ids})[\"']", source) == [], path
