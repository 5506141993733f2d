"""The two recipes of docs/architecture.md, followed to the letter in a copy of the project."""

import re
import shutil
import subprocess
import sys

from rcrel_core.codes import CODES
from tests.serving import ROOT

PAGE = """from rcrel.dashboard.views.limit_state.page import limit_state_page

limit_state_page("crack_width")
"""


def test_a_limit_state_and_a_code_need_only_their_own_files(tmp_path):
    for folder in ("rcrel_core", "rcrel", "pages", "tests"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("fixtures"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    shutil.copy(ROOT / "tests/recipes/crack_width.py", tmp_path / "rcrel_core/assessment/states")
    shutil.copy(ROOT / "tests/recipes/toy_code.py", tmp_path / "rcrel_core/codes")
    (tmp_path / "pages/10_crack_width.py").write_text(PAGE)
    command = [sys.executable, "-m", "pytest", "tests/recipes/with_the_toys.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-6000:]


def test_no_code_is_named_outside_its_folder():
    """But in docstrings, and where an example or a paper says which code it is to."""
    ids, allowed = "|".join(CODES), ("rcrel_core/codes", "rcrel/studies", "rcrel/examples.py")
    for path in ROOT.glob("rcrel*/**/*.py"):
        if not path.relative_to(ROOT).as_posix().startswith(allowed):
            source = re.sub(r'(?s)""".*?"""', "", path.read_text(encoding="utf-8"))
            assert re.findall(f"[\"'](?:{ids})[\"']", source) == [], path
